export let threshold = 0;
export function configure(value: number) {
  threshold = value;
}
export const isLarge = (n: number) => n >= threshold;

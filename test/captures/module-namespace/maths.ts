export const offset = 1;
export const loading = Promise.resolve();
export function double(n: number) {
  return n * 2;
}

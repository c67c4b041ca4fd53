export let current = { id: 0 };

export function select(id: number) {
  current = { id };
}

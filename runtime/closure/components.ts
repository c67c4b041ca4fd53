/**
 * The strongly connected components of a graph, each after all those that it points to. This is Tarjan's algorithm
 * with a stack of its own, since a chain of composed functions may be thousands long.
 */
export function components<T>(roots: Iterable<T>, successors: (node: T) => readonly T[]): T[][] {
  const found: T[][] = [];
  const open: T[] = [];
  /** A node's position in `open`, or Infinity once its component is known. */
  const positions = new Map<T, number>();
  const frames: { position: number; lowest: number; rest: T[] }[] = [];
  const enter = (node: T): void => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    frames.push({ position, lowest: position, rest: successors(node).toReversed() });
  };

  for (const root of roots) {
    if (!positions.has(root)) enter(root);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const next = frame.rest.pop();
      if (next !== undefined) {
        const position = positions.get(next);
        if (position === undefined) enter(next);
        else frame.lowest = Math.min(frame.lowest, position);
        continue;
      }
      frames.pop();
      if (frame.lowest === frame.position) {
        const component = open.splice(frame.position);
        for (const node of component) positions.set(node, Infinity);
        found.push(component);
      } else {
        const parent = frames[frames.length - 1];
        parent.lowest = Math.min(parent.lowest, frame.lowest);
      }
    }
  }
  return found;
}

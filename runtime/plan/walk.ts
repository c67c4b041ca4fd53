/** Each node once, after all that it depends on. Iterative, since lineage may be thousands deep. */
export function postOrder<T>(root: T, inputsOf: (node: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set([root]);
  const path = [{ node: root, inputs: inputsOf(root), next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next === top.inputs.length) {
      order.push(top.node);
      path.pop();
      continue;
    }
    const node = top.inputs[top.next++];
    if (seen.has(node)) continue;
    seen.add(node);
    path.push({ node, inputs: inputsOf(node), next: 0 });
  }
  return order;
}

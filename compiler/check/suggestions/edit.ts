import type { ts } from "ts-morph";
import type { Edit } from "../../diagnostics/types.js";

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

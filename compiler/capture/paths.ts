// How much of a captured value one mention of it can reach.
import { ts } from "ts-morph";
import { accessOn, isCalled, outermost, staticKey, writeOf } from "./syntax.js";

export interface PathUse {
  readonly reads: string[][];
  readonly calls: string[][];
}

export function usesAt(mention: ts.Node): PathUse {
  const path: string[] = [];
  let node = mention;
  for (let access = accessOn(node); access; access = accessOn(node)) {
    const key = staticKey(access);
    // The object that is written to must be the real one.
    if (key === undefined || writeOf(access)) break;
    path.push(key);
    node = access;
  }
  if (path.length > 0 && isCalled(node)) return { reads: [], calls: [path] };
  const keys = destructuredKeys(node);
  return { reads: keys ? keys.map((key) => [...path, key]) : [path], calls: [] };
}

/** `a` and `b` in `const { a, b } = node`. */
function destructuredKeys(node: ts.Node): string[] | undefined {
  const { parent } = outermost(node);
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return undefined;
  const keys = parent.name.elements.map((each) =>
    each.dotDotDotToken ? undefined : staticKey(each.propertyName ?? each.name),
  );
  return keys.length > 0 && keys.every((key) => key !== undefined) ? keys : undefined;
}

import { ts } from "ts-morph";
import type { Names } from "./names.js";

/** The methods that mark an RDD and return that same one. */
export const RETURNS_ITSELF: ReadonlySet<string> = new Set([
  "cache",
  "persist",
  "checkpoint",
  "localCheckpoint",
  "setName",
]);

/** The initialiser of the variable that `node` names, if nothing else is ever assigned to it. */
export function constantValue(node: ts.Node, names: Names): ts.Expression | undefined {
  const variable = names.variableAt(node);
  const isConstant = variable && ts.isVariableDeclaration(variable) && names.writesOf(variable).length === 0;
  return isConstant ? variable.initializer : undefined;
}

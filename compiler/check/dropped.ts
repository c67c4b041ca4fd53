import { ts } from "ts-morph";
import { builtinCalled } from "./builtins.js";
import { argumentOf, isDiscarded, wrapped } from "./syntax.js";

/** Whether the value of `node` goes nowhere, or to `forEach`, which is the same. */
export function isDropped(node: ts.Node, checker: ts.TypeChecker): boolean {
  if (isDiscarded(node)) return true;
  const { parent } = wrapped(node);
  const loop = ts.isArrowFunction(parent) ? argumentOf(parent)?.call : undefined;
  return !!loop && ts.isCallExpression(loop) && !!builtinCalled(loop, checker)?.endsWith(".forEach");
}

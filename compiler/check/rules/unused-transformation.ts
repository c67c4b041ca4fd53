import { ts } from "ts-morph";
import { methodName, type Analysis, type Finding } from "../analysis.js";
import { isDropped } from "../dropped.js";
import type { Flow } from "../flow/frames.js";
import { apiClassAt, apiMethodOf } from "../flow/untyped.js";
import { RETURNS_ITSELF } from "../lineage.js";
import { isInProject } from "../names.js";
import { isFunction, quote, receiverOf, returnedExpressions, unwrap, wrapped } from "../syntax.js";

export function* unusedTransformation({ calls, checker, flow }: Analysis): Iterable<Finding> {
  for (const call of calls) {
    const { parent } = wrapped(call);
    // An RDD is no promise: awaiting one runs nothing.
    if (!isDropped(ts.isAwaitExpression(parent) ? parent : call, checker)) continue;
    if (apiClassAt(call, flow) !== "RDD") continue;
    const transformation = transformationIn(call, flow, new Set());
    if (!transformation) continue;
    const message = `The RDD from ${quote(methodName(transformation))} is dropped, so it never runs.`;
    yield { code: "unused-transformation", message, node: call };
  }
}

/** The call that makes the RDD which `expression` gives, if that is a new one that nothing else holds. */
function transformationIn(
  expression: ts.Expression | undefined,
  flow: Flow,
  seen: Set<ts.Node>,
): ts.CallExpression | undefined {
  const call = expression && unwrap(expression);
  if (!call || !ts.isCallExpression(call)) return undefined;
  const method = apiMethodOf(call, flow);
  if (method !== undefined) return RETURNS_ITSELF.has(method) ? transformationIn(receiverOf(call), flow, seen) : call;
  const helper = flow.checker.getResolvedSignature(call)?.declaration;
  if (!helper || !isFunction(helper) || !isInProject(helper) || seen.has(helper)) return undefined;
  const returned = returnedExpressions(helper);
  seen.add(helper);
  return returned.length > 0 && returned.every((each) => transformationIn(each, flow, seen)) ? call : undefined;
}

import { ts } from "ts-morph";
import { methodName, type Analysis, type Finding } from "../analysis.js";
import { isDropped } from "../dropped.js";
import { apiClassAt } from "../flow/untyped.js";
import { insert } from "../suggestions/edit.js";
import { hasModifier, quote, scopeOf } from "../syntax.js";

export function* unawaitedAction({ calls, checker, flow }: Analysis): Iterable<Finding> {
  for (const call of calls) {
    if (!isDropped(call, checker) || apiClassAt(call, flow) !== "Action") continue;
    const scope = scopeOf(call);
    const canAwait = ts.isSourceFile(scope) || hasModifier(scope, ts.ModifierFlags.Async);
    yield {
      code: "unawaited-action",
      message: `The promise from ${quote(methodName(call))} is dropped, so nothing waits for the job or sees it fail.`,
      node: call,
      suggestion: canAwait ? { description: "Await it.", edits: [insert(call.getStart(), "await ")] } : undefined,
    };
  }
}

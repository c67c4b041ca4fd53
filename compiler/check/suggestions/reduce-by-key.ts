import { ts } from "ts-morph";
import type { Suggestion } from "../../diagnostics/types.js";
import { methodName } from "../analysis.js";
import type { Flow } from "../flow/frames.js";
import { isAccess, keyOfAccess, receiverOf, unwrap } from "../syntax.js";

/** Rewrites `groupByKey()` and a plain sum or count of each group as one `reduceByKey`. */
export function groupsToReduce(
  grouping: ts.CallExpression,
  consumer: ts.CallExpression,
  flow: Flow,
): Suggestion | undefined {
  const fold = receiverOf(consumer) === grouping ? foldOf(consumer) : undefined;
  const prefix = fold && prefixFor(fold, flow.checker);
  if (prefix === undefined) return undefined;
  const args = ["(a, b) => a + b", ...grouping.arguments.map((each) => each.getText())];
  const text = `${prefix}reduceByKey(${args.join(", ")})`;
  return {
    description: "Use `reduceByKey`.",
    edits: [{ start: methodName(grouping).getStart(), end: consumer.end, text }],
  };
}

interface Fold {
  readonly group: string;
  readonly result: ts.Expression;
}

/** From `mapValues((group) => result)` or `map(([key, group]) => [key, result])`. */
function foldOf(consumer: ts.CallExpression): Fold | undefined {
  const fn = unwrap(consumer.arguments[0]);
  if (!ts.isArrowFunction(fn) || ts.isBlock(fn.body)) return undefined;
  const [{ name }, body] = [fn.parameters[0], unwrap(fn.body)];
  if (methodName(consumer).getText() === "mapValues") return { group: name.getText(), result: body };
  if (!ts.isArrayBindingPattern(name) || !ts.isArrayLiteralExpression(body) || body.elements.length !== 2)
    return undefined;
  const [key, group] = name.elements.map((element) => element.getText());
  return body.elements[0].getText() === key ? { group, result: unwrap(body.elements[1]) } : undefined;
}

/** What goes before `reduceByKey`, if the fold is a sum or a count. */
function prefixFor({ group, result }: Fold, checker: ts.TypeChecker): string | undefined {
  const access = ts.isCallExpression(result) ? result.expression : result;
  if (!isAccess(access) || access.expression.getText() !== group) return undefined;
  if (!ts.isCallExpression(result)) return keyOfAccess(access) === "length" ? "mapValues(() => 1)." : undefined;
  const [reducer, seed] = result.arguments;
  if (keyOfAccess(access) !== "reduce" || !ts.isArrowFunction(reducer) || (seed && seed.getText() !== "0"))
    return undefined;
  const isSum =
    reducer.body.getText().replaceAll(" ", "") === reducer.parameters.map(({ name }) => name.getText()).join("+");
  const isNumeric = checker.getTypeAtLocation(result).flags & ts.TypeFlags.NumberLike;
  return isSum && isNumeric && reducer.parameters.length === 2 ? "" : undefined;
}

import { ts } from "ts-morph";
import { isAccess, isFunction, keyOfAccess, scopeOf, splitAccess, unwrap } from "../syntax.js";
import { resultOfCall } from "./calls.js";
import { construct, superValue } from "./classes.js";
import type { Flow, Frame } from "./frames.js";
import { arrayLiteral, objectLiteral } from "./literals.js";
import { readProperty } from "./properties.js";
import { hasOrigin, NOTHING, withoutOrigin, type Value } from "./values.js";
import { thisValue, variableValue } from "./variables.js";

/** What `expression` gives when it runs in `frame`. */
export function evaluate(expression: ts.Expression | undefined, frame: Frame): Value {
  if (!expression) return NOTHING;
  const node = unwrap(expression);
  return frame.flow.recursion.solve(frame.values, node, NOTHING, () => frame.flow.distinct(valueOf(node, frame)));
}

/** What `expression` gives in any run of the driver's code around it. */
export function evaluateOnDriver(expression: ts.Expression | undefined, flow: Flow): Value {
  if (!expression) return NOTHING;
  return evaluate(expression, flow.open(scopeOf(expression)));
}

/** The function or class that `node` makes. */
export function callableValue(node: ts.Node, frame: Frame): Value {
  return frame.flow.recursion.solve(frame.values, node, NOTHING, () => valueOf(node, frame));
}

function valueOf(node: ts.Node, frame: Frame): Value {
  const variable = frame.flow.names.variableAt(node);
  if (variable) return variableValue(variable, node, frame);
  if (isAccess(node)) return readProperty(evaluate(node.expression, frame), keyOfAccess(node), { node, frame });
  if (ts.isCallExpression(node)) return resultOfCall(node, frame);
  if (ts.isNewExpression(node)) return construct(node, frame);
  if (isFunction(node)) return [{ site: { kind: "function", node, frame } }];
  if (ts.isClassLike(node)) return [{ site: { kind: "class", node, frame } }];
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(node, frame);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(node, frame);
  if (ts.isAwaitExpression(node)) return evaluate(node.expression, frame);
  if (ts.isConditionalExpression(node)) return conditionalValue(node, frame);
  if (ts.isBinaryExpression(node)) return binaryValue(node, frame);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return thisValue(node, frame);
  if (node.kind === ts.SyntaxKind.SuperKeyword) return superValue(node, frame);
  return NOTHING;
}

function conditionalValue(node: ts.ConditionalExpression, frame: Frame): Value {
  const arms = [evaluate(node.whenTrue, frame), evaluate(node.whenFalse, frame)];
  // In `inPlace ? xs : [...xs]` the caller chooses, and may never choose the original.
  return arms.every(hasOrigin) || !isCallersChoice(node.condition, frame) ? arms.flat() : withoutOrigin(arms.flat());
}

function isCallersChoice(condition: ts.Expression, frame: Frame): boolean {
  const flag = ts.isPrefixUnaryExpression(condition) ? condition.operand : condition;
  const variable = frame.flow.names.variableAt(splitAccess(flag).root);
  return variable !== undefined && ts.isParameter(ts.findAncestor(variable, isRootBinding) ?? variable);
}

function isRootBinding(node: ts.Node): boolean {
  return ts.isParameter(node) || ts.isVariableDeclaration(node);
}

function binaryValue(node: ts.BinaryExpression, frame: Frame): Value {
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.CommaToken:
    case ts.SyntaxKind.EqualsToken:
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.AmpersandAmpersandEqualsToken:
      return evaluate(node.right, frame);
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.BarBarEqualsToken:
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.QuestionQuestionEqualsToken:
      return [...evaluate(node.left, frame), ...evaluate(node.right, frame)];
    default:
      return NOTHING;
  }
}

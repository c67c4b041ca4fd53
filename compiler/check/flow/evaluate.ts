import { ts } from "ts-morph";
import { isPrimitive } from "../builtins.js";
import {
  forEachOwnNode,
  isAccess,
  isAssignment,
  isFunction,
  keyOfAccess,
  scopeOf,
  unwrap,
  type Access,
} from "../syntax.js";
import { resultOfCall } from "./calls.js";
import { construct, superValue } from "./classes.js";
import { flagValue } from "./flags.js";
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
  if (isAccess(node)) return accessValue(node, frame);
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

function accessValue(node: Access, frame: Frame): Value {
  const owner = evaluate(node.expression, frame);
  const value = readProperty(owner, keyOfAccess(node), { node, frame });
  return hasOrigin(value) && !hasOrigin(owner) && isReplacedBefore(node, frame) ? withoutOrigin(value) : value;
}

/** After `copy.tags = [...copy.tags]`, a shallow copy no longer shares its `tags`. */
function isReplacedBefore(access: Access, frame: Frame): boolean {
  let isReplaced = false;
  forEachOwnNode(frame.scope, (node) => {
    if (!isAssignment(node) || node.end > access.pos || node.left.getText() !== access.getText()) return;
    isReplaced = !hasOrigin(evaluate(node, frame));
  });
  return isReplaced;
}

function conditionalValue({ condition, whenTrue, whenFalse }: ts.ConditionalExpression, frame: Frame): Value {
  const value = oneOf([whenTrue, whenFalse], frame);
  const flag = hasOrigin([whenTrue, whenFalse].flatMap((arm) => evaluate(arm, frame)))
    ? flagValue(condition, frame)
    : undefined;
  return flag === undefined ? value : evaluate(flag ? whenTrue : whenFalse, frame);
}

/**
 * The value of one of several expressions. A function that gives back either its parameter or something new, as a
 * deep copy does with a number and an object, is not certain to give back the driver's object.
 */
export function oneOf(alternatives: readonly ts.Expression[], frame: Frame): Value {
  const values = alternatives.map((each) => evaluate(each, frame));
  const mayBeNew = alternatives.some((each, index) => !hasOrigin(values[index]) && makesObject(each, frame));
  return values.flatMap((value, index) => {
    const variable =
      mayBeNew && hasOrigin(value) ? frame.flow.names.variableAt(unwrap(alternatives[index])) : undefined;
    return variable && ts.isParameter(variable) ? withoutOrigin(value) : value;
  });
}

function makesObject(node: ts.Expression, frame: Frame): boolean {
  return !isPrimitive(frame.flow.checker.getTypeAtLocation(node));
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

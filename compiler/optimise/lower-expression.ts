import { ts } from "ts-morph";
import type {
  BinaryOperator,
  Expression,
  Item,
  Member,
  Name,
  Position,
  Spread,
  Unsupported,
} from "../../runtime/fuse/template.js";
import { lowerFunction, NotLowerable } from "./lower-statement.js";

const BINARY_OPERATORS: ReadonlySet<string> = new Set(
  "+ - * / % ** & | ^ << >> >>> < <= > >= === !== == !=".split(" "),
);
const KEYWORD_VALUES = new Map([
  [ts.SyntaxKind.TrueKeyword, true],
  [ts.SyntaxKind.FalseKeyword, false],
  [ts.SyntaxKind.NullKeyword, null],
]);

/** A generator is read as a function that pushes what it yields onto this array. No variable can have its name. */
export const YIELDED: Name = { is: "name", name: "<yielded>" };

export function positionOf(node: ts.Node): Position {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return [line + 1, character + 1];
}

export function unsupported(node: ts.Node): Unsupported {
  const [start] = node.getText().split(/[\r\n]/, 1);
  return { is: "unsupported", what: `\`${start.length > 40 ? `${start.slice(0, 40)}…` : start}\`` };
}

export function propertyName(name: ts.Node): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
}

function isBinaryOperator(operator: string): operator is BinaryOperator {
  return BINARY_OPERATORS.has(operator);
}

function withoutTypes(node: ts.Expression): ts.Expression {
  const transparent =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node);
  return transparent ? withoutTypes(node.expression) : node;
}

export function lowerExpression(expression: ts.Expression): Expression {
  const node = withoutTypes(expression);
  if (ts.isIdentifier(node)) return { is: "name", name: node.text };
  if (ts.isStringLiteralLike(node)) return { is: "literal", value: node.text };
  if (ts.isNumericLiteral(node) && Number.isFinite(Number(node.text)))
    return { is: "literal", value: Number(node.text) };
  if (KEYWORD_VALUES.has(node.kind)) return { is: "literal", value: KEYWORD_VALUES.get(node.kind) };
  if (node.kind === ts.SyntaxKind.ThisKeyword) return { is: "name", name: "this" };
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword)
    return { is: "super", args: node.arguments.map(lowerItem) };
  if (ts.isOptionalChain(node)) return { is: "chain", value: lowerLink(node) };
  if (isLink(node)) return lowerLink(node);
  if (ts.isNewExpression(node)) {
    const args = (node.arguments ?? []).map(lowerItem);
    return { is: "new", callee: lowerExpression(node.expression), args, at: positionOf(node) };
  }
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf("/");
    return { is: "regex", source: node.text.slice(1, end), flags: node.text.slice(end + 1) };
  }
  if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isOmittedExpression)) {
    return { is: "array", items: node.elements.map(lowerItem) };
  }
  if (ts.isObjectLiteralExpression(node)) return lowerObject(node);
  if (ts.isTemplateExpression(node)) {
    const text = ({ text: value }: ts.LiteralLikeNode): Expression => ({ is: "literal", value });
    const spans = node.templateSpans.flatMap((span) => [lowerExpression(span.expression), text(span.literal)]);
    return { is: "interpolate", parts: [text(node.head), ...spans] };
  }
  if (ts.isYieldExpression(node) && node.expression && !node.asteriskToken) {
    const at = positionOf(node);
    const callee: Member = { is: "member", object: YIELDED, key: { is: "literal", value: "push" }, at };
    return { is: "call", callee, args: [lowerExpression(node.expression)], at };
  }
  if (ts.isTypeOfExpression(node)) return { is: "unary", operator: "typeof", value: lowerExpression(node.expression) };
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return lowerUnary(node);
  if (ts.isBinaryExpression(node)) return lowerBinary(node);
  if (ts.isConditionalExpression(node)) {
    const [test, yes, no] = [node.condition, node.whenTrue, node.whenFalse].map(lowerExpression);
    return { is: "conditional", test, yes, no };
  }
  // A named function expression binds its own name, which no template scope would hold.
  if (ts.isArrowFunction(node) || (ts.isFunctionExpression(node) && !node.name)) return lowerNestedFunction(node);
  return unsupported(node);
}

function lowerNestedFunction(node: ts.ArrowFunction | ts.FunctionExpression): Expression {
  try {
    return { is: "function", definition: lowerFunction(node) };
  } catch (error) {
    if (!(error instanceof NotLowerable)) throw error;
    return { is: "unsupported", what: error.message };
  }
}

type Link = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression;

function isLink(node: ts.Node): node is Link {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isCallExpression(node);
}

/** One link of `a.b[c](d)`. Those of an optional chain stay under the chain that holds the last. */
function lowerLink(node: ts.Expression): Expression {
  if (ts.isNonNullExpression(node)) return lowerLink(node.expression);
  if (!isLink(node)) return lowerExpression(node);
  const continuesChain = ts.isOptionalChain(node) && ts.isOptionalChain(node.expression);
  const object = continuesChain ? lowerLink(node.expression) : lowerExpression(node.expression);
  if (ts.isCallExpression(node)) {
    // `(a?.b)()` keeps its receiver, which a chain's value has lost.
    if (node.questionDotToken || object.is === "chain") return unsupported(node);
    const named = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node;
    return { is: "call", callee: object, args: node.arguments.map(lowerItem), at: positionOf(named) };
  }
  const optional = node.questionDotToken && true;
  if (ts.isElementAccessExpression(node)) {
    return { is: "member", object, key: lowerExpression(node.argumentExpression), optional, at: positionOf(node) };
  }
  if (ts.isPrivateIdentifier(node.name)) return unsupported(node);
  return { is: "member", object, key: { is: "literal", value: node.name.text }, optional, at: positionOf(node.name) };
}

function lowerItem(node: ts.Expression): Item {
  return ts.isSpreadElement(node) ? { is: "spread", value: lowerExpression(node.expression) } : lowerExpression(node);
}

function lowerObject(node: ts.ObjectLiteralExpression): Expression {
  const properties: (readonly [string, Expression] | Spread)[] = [];
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      properties.push({ is: "spread", value: lowerExpression(property.expression) });
      continue;
    }
    const name = propertyName(property.name);
    if (name === undefined) return unsupported(property);
    if (ts.isPropertyAssignment(property)) properties.push([name, lowerExpression(property.initializer)]);
    else if (ts.isShorthandPropertyAssignment(property)) properties.push([name, lowerExpression(property.name)]);
    else return unsupported(property);
  }
  return { is: "object", properties };
}

function lowerTarget(node: ts.Expression): Name | Member | undefined {
  const target = lowerExpression(node);
  return target.is === "name" || target.is === "member" ? target : undefined;
}

function lowerUnary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Expression {
  const operator = ts.tokenToString(node.operator);
  if (operator === "+" || operator === "-" || operator === "!" || operator === "~") {
    return { is: "unary", operator, value: lowerExpression(node.operand) };
  }
  const target = lowerTarget(node.operand);
  if (!target) return unsupported(node);
  return { is: "increment", target, by: operator === "++" ? 1 : -1, prefix: ts.isPrefixUnaryExpression(node) };
}

function lowerBinary(node: ts.BinaryExpression): Expression {
  const operator = node.operatorToken.getText();
  // Source maps have no entry for an operator.
  const at = positionOf(node.right);
  const right = lowerExpression(node.right);
  if (isBinaryOperator(operator)) return { is: "binary", operator, left: lowerExpression(node.left), right, at };
  if (operator === "&&" || operator === "||" || operator === "??") {
    return { is: "logical", operator, left: lowerExpression(node.left), right };
  }
  if (operator === "in") return { is: "in", key: lowerExpression(node.left), object: right };
  if (operator === ",") return { is: "sequence", first: lowerExpression(node.left), second: right };
  const target = operator.endsWith("=") ? lowerTarget(node.left) : undefined;
  const compound = operator.slice(0, -1);
  if (target && compound === "") return { is: "assign", target, value: right, at };
  if (target && isBinaryOperator(compound)) return { is: "assign", target, operator: compound, value: right, at };
  return unsupported(node);
}

import { ts } from "ts-morph";
import { shippedBy, type Analysis, type Finding } from "../analysis.js";
import { evaluateOnDriver } from "../flow/evaluate.js";
import { functionsIn } from "../flow/values.js";
import type { Names } from "../names.js";
import {
  keyOfBinding,
  keyOfName,
  parametersOf,
  quote,
  returnedExpressions,
  splitAccess,
  unwrap,
  type FunctionNode,
} from "../syntax.js";

type Formula = (a: number, b: number) => number;

const OPERATORS = new Map<ts.SyntaxKind, Formula>([
  [ts.SyntaxKind.PlusToken, (a, b) => a + b],
  [ts.SyntaxKind.MinusToken, (a, b) => a - b],
  [ts.SyntaxKind.AsteriskToken, (a, b) => a * b],
  [ts.SyntaxKind.SlashToken, (a, b) => a / b],
  [ts.SyntaxKind.PercentToken, (a, b) => a % b],
  [ts.SyntaxKind.AsteriskAsteriskToken, (a, b) => a ** b],
]);

const TRIALS = [
  [7, 3, 2],
  [2, 11, 5],
];

/** A formula in the two arguments alone is tried on a few numbers: a counter-example is proof. */
export function* nonAssociativeReducer({ shipments, flow, names }: Analysis): Iterable<Finding> {
  for (const shipment of shipments) {
    const reducers = shipment.shipped.filter(({ role }) => role === "reducer");
    for (const { node: fn } of reducers.flatMap(({ node }) => functionsIn(evaluateOnDriver(node, flow)))) {
      const returned = returnedExpressions(fn);
      for (const [node, path] of returned.length === 1 ? fieldsOf(returned[0], []) : []) {
        const formula = formulaOf(node, (operand) => operandOf(operand, path, fn, names));
        if (!formula || isAssociative(formula)) continue;
        const message = `${quote(node)} is not associative, so the result of \`${shipment.method}\` depends on the partitioning.`;
        yield { code: "non-associative-reducer", message, node, notes: [shippedBy(shipment)] };
      }
    }
  }
}

/** The parts of a tuple or record, each with its path. */
function fieldsOf(expression: ts.Expression, path: string[]): [ts.Expression, string[]][] {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((item, index) => fieldsOf(item, [...path, `${index}`]));
  if (!ts.isObjectLiteralExpression(node)) return [[node, path]];
  return node.properties
    .filter(ts.isPropertyAssignment)
    .flatMap((each) => fieldsOf(each.initializer, [...path, keyOfName(each.name)]));
}

function formulaOf(
  expression: ts.Expression,
  operand: (node: ts.Expression) => Formula | undefined,
): Formula | undefined {
  const node = unwrap(expression);
  if (ts.isNumericLiteral(node) || ts.isBigIntLiteral(node)) return () => Number(node.text.replace(/n$/, ""));
  if (!ts.isBinaryExpression(node)) return operand(node);
  const operator = OPERATORS.get(node.operatorToken.kind);
  const [left, right] = [node.left, node.right].map((side) => formulaOf(side, operand));
  return operator && left && right && ((a, b) => operator(left(a, b), right(a, b)));
}

/** The formula for `node`, if it is the part at `path` of one of the reducer's two arguments. */
function operandOf(node: ts.Expression, path: readonly string[], fn: FunctionNode, names: Names): Formula | undefined {
  const { root, path: keys } = splitAccess(node);
  let declaration: ts.Declaration | undefined = names.variableAt(root);
  if (!declaration || names.writesOf(declaration).length > 0) return undefined;
  for (; ts.isBindingElement(declaration); declaration = declaration.parent.parent)
    keys.unshift(keyOfBinding(declaration));
  if (keys.join() !== path.join()) return undefined;
  const [first, second] = parametersOf(fn);
  return declaration === first ? (a) => a : declaration === second ? (_, b) => b : undefined;
}

function isAssociative(f: Formula): boolean {
  return TRIALS.every(([a, b, c]) => {
    const [left, right] = [f(f(a, b), c), f(a, f(b, c))];
    return !(Math.abs(left - right) > 1e-9 * Math.abs(left));
  });
}

// A function that stores a missing value and returns it gives the same answer whether or not the store is kept. So the
// driver loses nothing by calling it after a task has.
import { ts } from "ts-morph";
import {
  contains,
  forEachOwnNode,
  isAccess,
  isAssignment,
  isFunction,
  isShortCircuit,
  keyOfAccess,
  returnedExpressions,
  scopeOf,
  unwrap,
  type FunctionNode,
} from "./syntax.js";

const { SyntaxKind } = ts;

interface Store {
  /** The variable, field or table. */
  readonly holder: string;
  /** The ways to read the entry, and to ask whether it is there. */
  readonly lookups: readonly string[];
  readonly value: ts.Expression;
}

/** The function around `write`, if that only fills in an entry which the function found missing. */
export function memoiserOf(write: ts.Node): FunctionNode | undefined {
  const fn = scopeOf(write);
  const store = storeOf(write);
  if (!store || !isFunction(fn) || mentions(store.value, store.holder)) return undefined;
  const names = new Set(store.lookups);
  forEachOwnNode(fn, (node) => {
    const isCopy = ts.isVariableDeclaration(node) && node.initializer && names.has(textOf(node.initializer));
    if (isCopy) names.add(node.name.getText());
  });
  const givesEntry = returnedExpressions(fn).some((result) => [...names].some((name) => mentions(result, name)));
  return givesEntry && runsOnlyIfMissing(write, fn, names) ? fn : undefined;
}

function storeOf(write: ts.Node): Store | undefined {
  if (isAssignment(write) && (write.operatorToken.kind === SyntaxKind.EqualsToken || fillsIn(write))) {
    const target = unwrap(write.left);
    if (!ts.isElementAccessExpression(target))
      return { holder: textOf(target), lookups: [textOf(target)], value: write.right };
    const holder = textOf(target.expression);
    return {
      holder,
      lookups: [textOf(target), `${textOf(target.argumentExpression)} in ${holder}`],
      value: write.right,
    };
  }
  if (!ts.isCallExpression(write) || write.arguments.length !== 2) return undefined;
  if (!isAccess(write.expression) || keyOfAccess(write.expression) !== "set") return undefined;
  const holder = textOf(write.expression.expression);
  const [key, value] = write.arguments;
  return { holder, lookups: ["get", "has"].map((method) => `${holder}.${method}(${textOf(key)})`), value };
}

function runsOnlyIfMissing(write: ts.Node, fn: FunctionNode, names: ReadonlySet<string>): boolean {
  if (isAssignment(write) && fillsIn(write)) return true;
  for (let node = write; node !== fn; node = node.parent) {
    const { parent } = node;
    if (ts.isIfStatement(parent) && node !== parent.expression) {
      if (isPresentIf(parent.expression, names) === (node === parent.elseStatement)) return true;
    } else if (ts.isConditionalExpression(parent) && node !== parent.condition) {
      if (isPresentIf(parent.condition, names) === (node === parent.whenFalse)) return true;
    } else if (ts.isBinaryExpression(parent) && isShortCircuit(parent) && contains(parent.right, node)) {
      const runsIfFalse = parent.operatorToken.kind !== SyntaxKind.AmpersandAmpersandToken;
      if (isPresentIf(parent.left, names) === runsIfFalse) return true;
    } else if (ts.isBlock(parent)) {
      if (parent.statements.some((each) => each.end <= node.pos && returnsIfPresent(each, names))) return true;
    }
  }
  return false;
}

function returnsIfPresent(statement: ts.Statement, names: ReadonlySet<string>): boolean {
  if (!ts.isIfStatement(statement) || isPresentIf(statement.expression, names) !== true) return false;
  const { thenStatement } = statement;
  return (ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement]).some(ts.isReturnStatement);
}

/** Whether the entry is there when `condition` holds. Undefined if it tests something else. */
function isPresentIf(condition: ts.Expression, names: ReadonlySet<string>): boolean | undefined {
  const test = unwrap(condition);
  if (names.has(textOf(test))) return true;
  if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken) {
    const present = isPresentIf(test.operand, names);
    return present === undefined ? undefined : !present;
  }
  if (!ts.isBinaryExpression(test) || !names.has(textOf(test.left))) return undefined;
  const operator = test.operatorToken.getText();
  return /^[!=]==?$/.test(operator) && /^(?:null|undefined)$/.test(textOf(test.right))
    ? operator[0] === "!"
    : undefined;
}

function fillsIn({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind === SyntaxKind.QuestionQuestionEqualsToken || kind === SyntaxKind.BarBarEqualsToken;
}

function mentions(node: ts.Node, text: string): boolean {
  return node.getText() === text || ts.forEachChild(node, (child) => mentions(child, text)) === true;
}

function textOf(node: ts.Expression): string {
  return unwrap(node).getText();
}

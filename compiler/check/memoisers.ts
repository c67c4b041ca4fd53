// A function that stores a missing value and returns it gives the same answer whether or not the store is kept. So the
// driver loses nothing by calling it after a task has.
import { ts } from "ts-morph";
import { fillsTable } from "./lazy-tables.js";
import {
  contains,
  forEachOwnNode,
  isAccess,
  isAssignment,
  isFunction,
  isShortCircuit,
  keyOfAccess,
  parametersOf,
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
  if (!isFunction(fn)) return undefined;
  return storeAround(write) || evicts(write, fn) || fillsTable(write, fn) ? fn : undefined;
}

/** Whether `write` is an object's own way of working out a field when it is first needed. */
export function fillsOwnField(write: ts.Node): boolean {
  return storeAround(write)?.store.holder.startsWith("this.") === true;
}

/** Whether `write` drops entries of a table that `fn` fills in again when it misses them. */
function evicts(write: ts.Node, fn: FunctionNode): boolean {
  const callee = ts.isCallExpression(write) ? write.expression : undefined;
  if (!callee || !isAccess(callee) || !["clear", "delete"].includes(keyOfAccess(callee))) return false;
  let isRefilled = false;
  forEachOwnNode(fn, (node) => (isRefilled ||= missingStore(node)?.store.holder === textOf(callee.expression)));
  return isRefilled;
}

/** `write` may be the store, or go on to fill what was just stored: `this.index = new Map(); this.index.set(…)`. */
function storeAround(write: ts.Node): { fn: FunctionNode; store: Store } | undefined {
  const fn = scopeOf(write);
  const own = missingStore(write);
  if (own || !isFunction(fn)) return own;
  for (let node = write; node.parent !== fn; node = node.parent) {
    for (const statement of ts.isBlock(node.parent) ? node.parent.statements : []) {
      if (statement.end > node.pos || !ts.isExpressionStatement(statement)) continue;
      const { expression } = statement;
      const isPlainStore = isAssignment(expression) && !fillsIn(expression) && mentions(write, textOf(expression.left));
      const earlier = isPlainStore ? missingStore(expression) : undefined;
      if (earlier) return earlier;
    }
  }
  return undefined;
}

function missingStore(write: ts.Node): { fn: FunctionNode; store: Store } | undefined {
  const fn = scopeOf(write);
  const store = storeOf(write);
  if (!store || !isFunction(fn) || mentions(store.value, store.holder)) return undefined;
  const names = new Set(store.lookups);
  forEachOwnNode(fn, (node) => {
    const isCopy = ts.isVariableDeclaration(node) && node.initializer && names.has(textOf(node.initializer));
    if (isCopy) names.add(node.name.getText());
  });
  let givesEntry = returnedExpressions(fn).some((result) => [...names].some((name) => mentions(result, name)));
  forEachOwnNode(fn, (node) => (givesEntry ||= node.pos >= write.end && names.has(node.getText())));
  // With nothing passed in, as in `ensureIndex()`, it is the same value whoever comes first.
  const isLazy = givesEntry || (parametersOf(fn).length === 0 && !isFlag(store.value));
  return isLazy && runsOnlyIfMissing(write, fn, names) ? { fn, store } : undefined;
}

function storeOf(write: ts.Node): Store | undefined {
  if (isAssignment(write) && (write.operatorToken.kind === SyntaxKind.EqualsToken || fillsIn(write))) {
    const target = unwrap(write.left);
    if (!ts.isElementAccessExpression(target))
      return { holder: textOf(target), lookups: [textOf(target)], value: write.right };
    const [holder, key] = [target.expression, target.argumentExpression].map(textOf);
    return {
      holder,
      lookups: [textOf(target), `${key} in ${holder}`, `Object.hasOwn(${holder}, ${key})`],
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
  if (!ts.isBinaryExpression(test)) return undefined;
  const left = unwrap(test.left);
  if (!names.has(textOf(ts.isTypeOfExpression(left) ? left.expression : left))) return undefined;
  const comparison = `${test.operatorToken.getText()} ${textOf(test.right)}`;
  if (/^(?:!==? (?:null|["']?undefined["']?|-1|0)|>=? 0|> -1)$/.test(comparison)) return true;
  return /^(?:===? (?:null|["']?undefined["']?|-1|0)|< 0)$/.test(comparison) ? false : undefined;
}

function isFlag(value: ts.Expression): boolean {
  return value.kind === SyntaxKind.TrueKeyword || ts.isNumericLiteral(value);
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

// A table that a function fills on first use, or extends as far as it is asked, holds the same whoever called before.
import { ts } from "ts-morph";
import {
  contains,
  forEachOwnNode,
  isAssignment,
  keyOfAccess,
  isAccess,
  parametersOf,
  unwrap,
  type FunctionNode,
} from "./syntax.js";

const ADDING_METHODS = new Set(["push", "set", "add"]);

/** Whether `write`, in `fn`, stores what no argument decides, and only while the table is short or a flag is down. */
export function fillsTable(write: ts.Node, fn: FunctionNode): boolean {
  const table = tableOf(write);
  const parameters = new Set(parametersOf(fn).map(({ name }) => name.getText()));
  if (table === undefined || hasNode(write, (node) => ts.isIdentifier(node) && parameters.has(node.text))) return false;
  const isSize = (node: ts.Node): boolean => [`${table}.length`, `${table}.size`].includes(node.getText());
  for (let { parent } = write; parent !== fn; { parent } = parent) {
    if (ts.isIfStatement(parent) && raisesItsFlag(parent) && contains(parent.thenStatement, write)) return true;
    if (headOf(parent).some((test) => hasNode(test, isSize))) return true;
  }
  return false;
}

function tableOf(write: ts.Node): string | undefined {
  if (ts.isCallExpression(write)) {
    const callee = write.expression;
    return isAccess(callee) && ADDING_METHODS.has(keyOfAccess(callee)) ? callee.expression.getText() : undefined;
  }
  if (!isAssignment(write) || write.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return undefined;
  const target = unwrap(write.left);
  return (ts.isElementAccessExpression(target) ? target.expression : target).getText();
}

function headOf(node: ts.Node): ts.Node[] {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node)) return [node.expression];
  return ts.isForStatement(node) && node.initializer ? [node.initializer] : [];
}

/** `if (!ready) { …; ready = true; }`, where the first call gives no answer of its own. */
function raisesItsFlag({ expression, thenStatement }: ts.IfStatement): boolean {
  if (!ts.isPrefixUnaryExpression(expression) || expression.operator !== ts.SyntaxKind.ExclamationToken) return false;
  const raising = `${expression.operand.getText()} = true`;
  return hasNode(thenStatement, (node) => node.getText() === raising) && !hasNode(thenStatement, ts.isReturnStatement);
}

function hasNode(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = test(root);
  forEachOwnNode(root, (node) => (found ||= test(node)));
  return found;
}

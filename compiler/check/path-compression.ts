// The `find` of a union-find points entries at what they already lead to. That saves later calls some steps, and
// changes no answer.
import { ts } from "ts-morph";
import {
  forEachOwnNode,
  isAccess,
  isAssignment,
  isFunction,
  keyOfAccess,
  parametersOf,
  returnedExpressions,
  scopeOf,
  unwrap,
  type FunctionNode,
} from "./syntax.js";

/** `table[from]`, `table.get(from)` or `from.field`; for a write, `to` is what goes there. */
interface Link {
  readonly table: string;
  readonly from: ts.Expression;
  readonly to?: ts.Expression;
}

/** Whether `write` is in a function that only follows the links of a table from its argument, and shortens them. */
export function compressesPath(write: ts.Node): boolean {
  const fn = scopeOf(write);
  const written = linkWrittenBy(write);
  if (!written || !isFunction(fn) || parametersOf(fn).length === 0) return false;
  const links: Link[] = [];
  forEachOwnNode(fn, (node) => {
    const link = linkWrittenBy(node);
    if (link?.table === written.table) links.push(link);
  });
  const results = returnedExpressions(fn);
  return parametersOf(fn).some((parameter) => {
    const chain = new Chain(fn, written.table, parameter.name.getText());
    const ends = [...results, ...links.flatMap(({ from, to }) => [from, to!])];
    return results.length > 0 && ends.every((each) => chain.includes(each)) && chain.isFollowed;
  });
}

/** The entries that `table` leads to from the parameter `start`. */
class Chain {
  /** Whether anything that was asked about lies beyond the start. */
  isFollowed = false;
  private readonly assumed = new Set<string>();

  constructor(
    private readonly fn: FunctionNode,
    private readonly table: string,
    private readonly start: string,
  ) {}

  includes(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) return this.includesVariable(node.text);
    if (ts.isConditionalExpression(node)) return this.includes(node.whenTrue) && this.includes(node.whenFalse);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      return (operator === "=" || (operator === "??" && this.includes(node.left))) && this.includes(node.right);
    }
    if (ts.isCallExpression(node) && this.isRecursive(node)) return node.arguments.some((each) => this.includes(each));
    const link = linkAt(node);
    if (link?.table !== this.table) return false;
    this.isFollowed = true;
    return this.includes(link.from);
  }

  private includesVariable(name: string): boolean {
    if (this.assumed.has(name)) return true;
    const values: ts.Expression[] = [];
    forEachOwnNode(this.fn, (node) => {
      if (ts.isVariableDeclaration(node) && node.name.getText() === name && node.initializer)
        values.push(node.initializer);
      if (isAssignment(node) && node.left.getText() === name) values.push(node);
    });
    this.assumed.add(name);
    const isIncluded = (name === this.start || values.length > 0) && values.every((each) => this.includes(each));
    if (!isIncluded) this.assumed.delete(name);
    return isIncluded;
  }

  private isRecursive({ expression }: ts.CallExpression): boolean {
    const name = ts.getNameOfDeclaration(this.fn) ?? (this.fn.parent as ts.NamedDeclaration).name;
    return (isAccess(expression) ? keyOfAccess(expression) : expression.getText()) === name?.getText();
  }
}

function linkWrittenBy(node: ts.Node): Link | undefined {
  if (ts.isCallExpression(node)) return linkOfCall(node, "set");
  const link = isAssignment(node) ? linkAt(unwrap(node.left)) : undefined;
  // The whole assignment, so that an operator such as `+=` is seen.
  return link && { ...link, to: node as ts.Expression };
}

function linkAt(node: ts.Expression): Link | undefined {
  if (ts.isElementAccessExpression(node))
    return { table: unwrap(node.expression).getText(), from: node.argumentExpression };
  if (ts.isPropertyAccessExpression(node)) return { table: `.${node.name.text}`, from: node.expression };
  return ts.isCallExpression(node) ? linkOfCall(node, "get") : undefined;
}

function linkOfCall({ expression, arguments: args }: ts.CallExpression, method: "get" | "set"): Link | undefined {
  if (!isAccess(expression) || keyOfAccess(expression) !== method) return undefined;
  if (args.length !== (method === "get" ? 1 : 2)) return undefined;
  return { table: unwrap(expression.expression).getText(), from: args[0], to: args[1] };
}

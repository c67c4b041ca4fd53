// Whether a value that a task computes comes from a random source or from the clock.
import { ts } from "ts-morph";
import { isPlatform } from "./builtins.js";
import { resolveCallee } from "./flow/calls.js";
import type { Flow } from "./flow/frames.js";
import { functionsIn, type Value } from "./flow/values.js";
import { constantValue } from "./lineage.js";
import { remember } from "./memo.js";
import {
  ANY_KEY,
  contains,
  isAccess,
  isFunction,
  keyOfAccess,
  keyOfName,
  keysMayMatch,
  receiverOf,
  returnedExpressions,
  scopeOf,
  unwrap,
  yieldsOf,
  type FunctionNode,
} from "./syntax.js";

type Path = readonly string[];

const SOURCES =
  /^(?:Math\.random|Date\.now|Performance\.now|Process\.uptime|HRTime(?:\.bigint)?|(?:Crypto\.)?random(?:UUID|Int|Bytes)|lodash\.(?:random|sample|now|uniqueId))$/;

const MAX_PATH = 6;

export class Chance {
  private readonly results = new Map<FunctionNode, Map<string, ts.Node | undefined>>();

  constructor(private readonly flow: Flow) {}

  /** The call that the part at `path` of a function's result comes from, if that is a source of chance. */
  inResult(functions: Value, path: Path): ts.Node | undefined {
    return first(functionsIn(functions), ({ node }) => this.inFunction(node, path, node));
  }

  /** `task` is the outermost function that is known to run in the task: constants outside it are the driver's. */
  private inFunction(fn: FunctionNode, path: Path, task: FunctionNode): ts.Node | undefined {
    if (path.length > MAX_PATH) return undefined;
    return this.flow.recursion.solve(
      remember(this.results, fn, () => new Map()),
      path.join(),
      undefined,
      () =>
        fn.asteriskToken
          ? first(yieldsOf(fn), (each) => this.in(each.expression, each.asteriskToken ? path : path.slice(1), task))
          : first(returnedExpressions(fn), (each) => this.in(each, path, task)),
    );
  }

  private in(expression: ts.Expression | undefined, path: Path, task: FunctionNode): ts.Node | undefined {
    const node = expression && unwrap(expression);
    if (!node) return undefined;
    const within = (parts: readonly ts.Expression[], rest: Path): ts.Node | undefined =>
      first(parts, (part) => this.in(part, rest, task));
    const [key = ANY_KEY, ...rest] = path;
    if (ts.isIdentifier(node)) {
      const value = constantValue(node, this.flow.names);
      return value && contains(task, value) && value.end <= node.pos ? this.in(value, path, task) : undefined;
    }
    if (isAccess(node)) {
      const index = ts.isElementAccessExpression(node) ? this.in(node.argumentExpression, [], task) : undefined;
      return index ?? this.in(node.expression, [keyOfAccess(node), ...path], task);
    }
    if (ts.isArrayLiteralExpression(node))
      return within(
        node.elements.filter((_, index) => keysMayMatch(`${index}`, key)),
        rest,
      );
    if (ts.isObjectLiteralExpression(node)) {
      const members = node.properties.filter(({ name }) => name && keysMayMatch(keyOfName(name), key));
      return within(
        members.flatMap((each) =>
          ts.isPropertyAssignment(each) ? each.initializer : ts.isShorthandPropertyAssignment(each) ? each.name : [],
        ),
        rest,
      );
    }
    if (ts.isConditionalExpression(node))
      return within([node.whenTrue, node.whenFalse], path) ?? within([node.condition], []);
    if (ts.isAwaitExpression(node)) return within([node.expression], path);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken)
      return within([node.right], path);
    if (ts.isCallExpression(node)) return this.inCall(node, path, task);
    if (path.length > 0) return undefined;
    if (ts.isNewExpression(node)) return this.isNow(node) ? node : within(node.arguments ?? [], []);
    if (ts.isBinaryExpression(node)) return within([node.left, node.right], []);
    if (ts.isPrefixUnaryExpression(node)) return within([node.operand], []);
    return ts.isTemplateExpression(node)
      ? within(
          node.templateSpans.map((span) => span.expression),
          [],
        )
      : undefined;
  }

  private inCall(call: ts.CallExpression, path: Path, task: FunctionNode): ts.Node | undefined {
    const frame = this.flow.open(scopeOf(call));
    const { functions, builtin } = resolveCallee(call, frame);
    if (builtin === undefined) {
      return first(functionsIn(functions), ({ node }) =>
        this.inFunction(node, path, contains(task, node) ? task : node),
      );
    }
    if (SOURCES.test(builtin)) return call;
    const callback = call.arguments[0] && unwrap(call.arguments[0]);
    if (builtin === "Array.map" && callback && isFunction(callback))
      return this.inFunction(callback, path.slice(1), task);
    return path.length > 0
      ? undefined
      : first([receiverOf(call), ...call.arguments], (part) => this.in(part, [], task));
  }

  private isNow({ expression, arguments: args }: ts.NewExpression): boolean {
    if (args?.length || !ts.isIdentifier(expression) || expression.text !== "Date") return false;
    const declaration = this.flow.names.declarationOf(expression);
    return declaration !== undefined && isPlatform(declaration);
  }
}

function first<T>(items: readonly T[], find: (item: T) => ts.Node | undefined): ts.Node | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

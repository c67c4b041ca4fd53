// A function that overwrites some state before it looks at it, as a parser does its position, gives the same answer
// whatever an earlier call left there. So the driver expects nothing of a task by calling it too.
import { ts } from "ts-morph";
import { builtinCalled } from "./builtins.js";
import type { Write } from "./flow/effects.js";
import type { Flow } from "./flow/frames.js";
import type { Origin } from "./flow/values.js";
import { remember } from "./memo.js";
import { isUse } from "./names.js";
import {
  contains,
  forEachOwnNode,
  isAssignment,
  isElementKey,
  isFunction,
  isShortCircuit,
  keyOfBinding,
  receiverOf,
  scopeOf,
  splitAccess,
  unwrap,
  type Scope,
} from "./syntax.js";

const OVERWRITES =
  /^(?:Array\.(?:fill|set)|(?:Map|Set)\.clear|DataView\.set\w+|Date\.setTime|Buffer\.(?:write\w*|fill))$/;

export class Scratch {
  private readonly writesByState = new Map<ts.Node | string, Write[]>();
  private readonly resetters = new Map<ts.Node | string, ReadonlySet<Scope>>();

  constructor(
    writes: readonly Write[],
    private readonly flow: Flow,
    private readonly runInTasks: ReadonlySet<Scope>,
  ) {
    for (const write of writes) remember(this.writesByState, stateOf(write.origin), () => []).push(write);
  }

  /** The functions, among those that tasks run, that begin by resetting the state at `origin`. */
  resettersOf(origin: Origin): ReadonlySet<Scope> {
    const state = stateOf(origin);
    return remember(this.resetters, state, () => {
      const found = new Set<Scope>();
      for (const { node } of this.writesByState.get(state) ?? []) {
        const target = overwrittenBy(node, this.flow.checker);
        if (target) this.addCallers(node, nameOfState(target), found);
      }
      return found;
    });
  }

  private addCallers(reset: ts.Node, name: string, found: Set<Scope>): void {
    const fn = scopeOf(reset);
    if (found.has(fn) || !isFunction(fn) || !this.runInTasks.has(fn)) return;
    if (!alwaysRuns(reset, fn) || isNamedBefore(reset, name, fn)) return;
    found.add(fn);
    for (const call of this.flow.names.callsOf(fn)) this.addCallers(call, name, found);
  }
}

/** The field, or else the variable, whose contents are written. */
function stateOf({ holder, path }: Origin): ts.Node | string {
  return path.findLast(isFieldKey) ?? holder;
}

/** A variable's name, or a field's with a dot before it. */
function nameOfState(target: ts.Expression): string {
  const { root, path } = splitAccess(target);
  const field = path.findLast(isFieldKey);
  return field === undefined ? root.getText() : `.${field}`;
}

function isFieldKey(key: string): boolean {
  return !isElementKey(key) && key !== "length";
}

/** What `write` overwrites, if it does so in the same place on every call. */
function overwrittenBy(write: ts.Node, checker: ts.TypeChecker): ts.Expression | undefined {
  if (ts.isCallExpression(write))
    return OVERWRITES.test(builtinCalled(write, checker) ?? "") ? receiverOf(write) : undefined;
  if (!isAssignment(write) || write.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return undefined;
  for (let at = unwrap(write.left); ts.isElementAccessExpression(at); at = unwrap(at.expression)) {
    if (!ts.isLiteralExpression(at.argumentExpression) && !isLoopCounter(at.argumentExpression)) return undefined;
  }
  return write.left;
}

function isLoopCounter(key: ts.Expression): boolean {
  const declaresIt = (list: ts.ForInitializer | undefined): boolean =>
    !!list &&
    ts.isVariableDeclarationList(list) &&
    list.declarations.some(({ name }) => name.getText() === key.getText());
  return ts.findAncestor(key, (node) => ts.isForStatement(node) && declaresIt(node.initializer)) !== undefined;
}

/** A counting loop is taken to run, since that is how a buffer is filled. */
function alwaysRuns(node: ts.Node, fn: ts.Node): boolean {
  for (let at = node; at !== fn; at = at.parent) {
    const { parent } = at;
    if (ts.isBinaryExpression(parent) && isShortCircuit(parent) && parent.right === at) return false;
    if (ts.isIfStatement(parent) || ts.isConditionalExpression(parent) || ts.isCaseBlock(parent)) return false;
    if (ts.isCatchClause(parent) || (ts.isIterationStatement(parent, false) && !ts.isForStatement(parent)))
      return false;
  }
  return true;
}

/** Whether `fn` may read the state before `reset` is done: earlier on, or to work out the new value. */
function isNamedBefore(reset: ts.Node, name: string, fn: ts.Node): boolean {
  const target = isAssignment(reset) ? reset.left : (reset as ts.CallExpression).expression;
  // `for (let i = 0; i < row.length; i++) row[i] = 0` looks at the size alone.
  const loop = ts.findAncestor(reset, ts.isForStatement)?.condition;
  let isNamed = false;
  forEachOwnNode(fn, (node) => {
    if (node.pos >= reset.end || contains(target, node) || (loop && contains(loop, node))) return;
    if (ts.isPropertyAccessExpression(node)) isNamed ||= `.${node.name.text}` === name;
    else if (ts.isBindingElement(node)) isNamed ||= `.${keyOfBinding(node)}` === name;
    else if (ts.isIdentifier(node)) isNamed ||= node.text === name && isUse(node);
  });
  return isNamed;
}

import { ts } from "ts-morph";
import { shipmentAt } from "../find/shipments.js";
import type { Flow } from "./flow/frames.js";
import { Recursion } from "./memo.js";
import { argumentOf, callOf, contains, isFunction, qualified, scopeOf, wrapped, type Scope } from "./syntax.js";

/** Whether `node` is an argument that runs on workers, or sits in an object literal that is one. */
export function isShipped(node: ts.Node, checker: ts.TypeChecker): boolean {
  const outer = wrapped(node);
  const parent = outer.parent;
  if (ts.isPropertyAssignment(parent)) return isShipped(parent.parent, checker);
  if (ts.isObjectLiteralExpression(parent)) return isShipped(parent, checker);
  const shipment = ts.isCallExpression(parent) && parent.expression !== outer && shipmentAt(parent, checker);
  return !!shipment && shipment.shipped.some((each) => each.node === outer && each.role !== "data");
}

/** What the driver runs that is not to count. */
export interface Exclusions {
  /** These functions, with all that only they call. */
  readonly functions: ReadonlySet<Scope>;
  /** Whatever has run by the time that the driver comes to this. */
  readonly before: ts.Node | undefined;
}

/** Tells the code that the driver runs from the code that only tasks run. */
export class DriverCode {
  private readonly verdicts = new Map<Scope, boolean>();
  private readonly recursion = new Recursion();

  constructor(
    private readonly flow: Flow,
    readonly runInTasks: ReadonlySet<Scope> = new Set(flow.taskFrames.map((frame) => frame.scope)),
    private readonly exclusions?: Exclusions,
  ) {}

  without(exclusions: Exclusions): DriverCode {
    return new DriverCode(this.flow, this.runInTasks, exclusions);
  }

  includes(node: ts.Node): boolean {
    const scope = scopeOf(node);
    return ts.isSourceFile(scope) || this.recursion.solve(this.verdicts, scope, false, () => this.runs(scope));
  }

  private runs(scope: Scope): boolean {
    const { names, checker } = this.flow;
    if (isShipped(scope, checker) || this.exclusions?.functions.has(scope) || !this.includes(scope)) return false;
    const uses = names.usesOfCallable(scope).map(qualified);
    if (uses.length === 0 && argumentOf(scope) && this.isOver(scope)) return false;
    const counts = (use: ts.Node): boolean => !this.isOver(use) && this.includes(use);
    if (!this.runInTasks.has(scope)) {
      return uses.length === 0 || uses.some((use) => !isShipped(use, checker) && counts(use));
    }
    // Tasks run it, so it takes a plain call to show that the driver does too.
    if (uses.length === 0) return isFunction(scope) && isCalledAt(scope, checker);
    return uses.some((use) => (ts.isGetAccessor(scope) || isCalledAt(use, checker)) && counts(use));
  }

  private isOver(use: ts.Node): boolean {
    const later = this.exclusions?.before;
    if (!later || use.end > later.pos || this.runInTasks.has(scopeOf(use))) return false;
    const repeatsBoth = (node: ts.Node): boolean => ts.isIterationStatement(node, false) && contains(node, later);
    return contains(scopeOf(use), later) && !ts.findAncestor(use, repeatsBoth);
  }
}

/** Whether `node` is called or constructed where it stands, or handed to a method of an array. */
function isCalledAt(node: ts.Node, checker: ts.TypeChecker): boolean {
  const call = argumentOf(node)?.call;
  if (!call) return callOf(node) !== undefined || ts.isNewExpression(node.parent);
  const callee = call.expression;
  return ts.isPropertyAccessExpression(callee) && checker.isArrayLikeType(checker.getTypeAtLocation(callee.expression));
}

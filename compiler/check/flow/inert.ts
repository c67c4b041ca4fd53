// A summary that holds for every call: which parameters a function only looks at. What is passed for those is of no
// interest, so a thousand tasks that each pass their own table down one chain of helpers share that chain's frames.
import { ts } from "ts-morph";
import { isRddcSymbol } from "../../find/rddc-types.js";
import { builtinCalled, changesFirstArgument, changesReceiver, isPrimitive } from "../builtins.js";
import { constantValue } from "../lineage.js";
import { remember } from "../memo.js";
import type { Names } from "../names.js";
import {
  accessOn,
  argumentOf,
  callOf,
  isFunction,
  keyOfBinding,
  isShortCircuit,
  keyOfAccess,
  parameterFor,
  unwrap,
  wrapped,
  writerOf,
  type Access,
} from "../syntax.js";

type Binding = ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement;

/** Whether a value is only looked at, provided that each binding that it is passed to is. */
type Verdict = false | readonly Binding[];

export class InertParameters {
  private readonly inert = new Map<Binding, boolean>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: Names,
  ) {}

  /** Whether nothing in or under the argument at `index` is ever changed, called, stored or returned. */
  has(fn: ts.SignatureDeclaration, index: number): boolean {
    const parameter = parameterFor(fn, index);
    if (!parameter) return true;
    if (!this.inert.has(parameter)) this.solve(parameter);
    return this.inert.get(parameter) === true;
  }

  /** Takes all that `start` flows to for inert, then withdraws that from whatever flows to one that is not. */
  private solve(start: Binding): void {
    const sources = new Map<Binding, Binding[]>([[start, []]]);
    const active: Binding[] = [];
    for (const binding of sources.keys()) {
      const known = this.inert.get(binding);
      const targets = known === undefined ? this.ofBinding(binding) : known && [];
      if (!targets) active.push(binding);
      this.inert.set(binding, targets !== false);
      for (const target of targets || []) remember(sources, target, () => []).push(binding);
    }
    for (const binding of active) {
      for (const source of sources.get(binding) ?? []) {
        if (this.inert.get(source)) active.push(source);
        this.inert.set(source, false);
      }
    }
  }

  private ofBinding(binding: Binding): Verdict {
    const { name } = binding;
    if (ts.isIdentifier(name)) return all(this.names.usesOf(binding).map((use) => this.ofValue(use)));
    const elements = [...name.elements].filter(ts.isBindingElement);
    return !elements.some((element) => this.isWatched(keyOfBinding(element), name)) && elements;
  }

  private ofValue(node: ts.Node): Verdict {
    if (isPrimitive(this.checker.getTypeAtLocation(node))) return [];
    const access = accessOn(node);
    if (access) return this.ofAccess(access);
    const outer = wrapped(node);
    const { parent } = outer;
    if (ts.isVariableDeclaration(parent)) return [parent];
    if (ts.isForOfStatement(parent)) {
      const isPlainLoop = this.checker.isArrayLikeType(this.checker.getTypeAtLocation(node));
      return isPlainLoop && ts.isVariableDeclarationList(parent.initializer) && parent.initializer.declarations;
    }
    if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) {
      return this.checker.isArrayLikeType(this.checker.getTypeAtLocation(node)) && this.ofValue(parent.parent);
    }
    if (ts.isConditionalExpression(parent)) return parent.condition === outer ? [] : this.ofValue(parent);
    if (ts.isBinaryExpression(parent) && isShortCircuit(parent)) return this.ofValue(parent);
    if (ts.isBinaryExpression(parent)) return isPrimitive(this.checker.getTypeAtLocation(parent)) && [];
    const isTest = ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || ts.isTypeOfExpression(parent);
    return isTest || ts.isExpressionStatement(parent) ? [] : this.ofArgument(node);
  }

  private ofAccess(access: Access): Verdict {
    if (writerOf(access) || this.isWatched(keyOfAccess(access), access.expression)) return false;
    const call = callOf(access);
    if (!call) return this.ofValue(access);
    const builtin = builtinCalled(call, this.checker);
    if (!builtin || builtin.startsWith("Function.")) return false;
    // Sorting a copy changes nothing that was passed.
    if (changesReceiver(builtin) && !ts.isArrayLiteralExpression(unwrap(access.expression))) return false;
    return this.ofBuiltin(call);
  }

  /** A built-in function hands what it is given to its callbacks, and to its caller. */
  private ofBuiltin(call: ts.CallExpression): Verdict {
    const callbacks = call.arguments.filter(
      (each) => this.checker.getTypeAtLocation(each).getCallSignatures().length > 0,
    );
    return all([this.ofValue(call), ...callbacks.map((each) => this.functionAt(each)?.parameters ?? false)]);
  }

  private ofArgument(node: ts.Node): Verdict {
    const { call, index = 0 } = argumentOf(node) ?? {};
    if (!call || !ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return false;
    const callee = this.functionAt(call.expression);
    if (callee) return [parameterFor(callee, index) ?? []].flat();
    const builtin = builtinCalled(call, this.checker);
    if (!builtin || builtin.startsWith("Function.") || changesFirstArgument(builtin) || changesReceiver(builtin))
      return false;
    return this.ofBuiltin(call);
  }

  /** The one function that `node` can be. */
  private functionAt(node: ts.Expression): ts.SignatureDeclaration | undefined {
    const named = constantValue(unwrap(node), this.names);
    const found = named ? unwrap(named) : (this.names.variableAt(unwrap(node)) ?? unwrap(node));
    return isFunction(found) ? found : undefined;
  }

  /** Reading a getter runs code, and reading an accumulator is a mistake. */
  private isWatched(key: string, owner: ts.Node): boolean {
    return this.names.isAccessorName(key) || isRddcSymbol(this.checker.getTypeAtLocation(owner).getProperty(key));
  }
}

function all(verdicts: readonly Verdict[]): Verdict {
  return verdicts.every((verdict) => verdict !== false) && verdicts.flat();
}

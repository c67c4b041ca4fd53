// Which functions may be passed around as values. The others are only ever called where they are named, so a worker
// needs one only if it needs a function that names it.
import { ts } from "ts-morph";
import type { Binding } from "./scopes.js";
import { hasModifier, innermost, isCalled, outermost, rootOf, type FunctionNode } from "./syntax.js";
import type { ModuleFacts } from "./types.js";

/** Functions of the standard library that call their callback and never hand it back. */
const CONSUMERS: ReadonlySet<string> = new Set([
  ...["map", "filter", "flatMap", "forEach", "reduce", "reduceRight", "some", "every", "sort", "toSorted"],
  ...["find", "findIndex", "findLast", "findLastIndex", "from", "fromAsync", "groupBy", "replace", "replaceAll"],
  ...["then", "catch", "finally", "Promise", "parse", "stringify", "on", "once", "addEventListener"],
  ...["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "nextTick"],
]);

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) return ts.isObjectLiteralExpression(node.parent);
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node);
}

/** The variable that is the only way to reach `fn`, if it has one. */
export function variableOf(fn: FunctionNode, { scopes }: ModuleFacts): Binding | undefined {
  const declaration = ts.isFunctionDeclaration(fn) ? fn : outermost(fn).parent;
  if (!ts.isFunctionDeclaration(declaration) && !ts.isVariableDeclaration(declaration)) return undefined;
  return declaration.name && ts.isIdentifier(declaration.name)
    ? scopes.lookUp(declaration.name.text, declaration)
    : undefined;
}

export function functionEscapes(fn: FunctionNode, facts: ModuleFacts): boolean {
  if (hasModifier(fn, ts.SyntaxKind.ExportKeyword)) return true;
  const ownName = ts.isFunctionExpression(fn) && fn.name ? facts.scopes.lookUp(fn.name.text, fn.name) : undefined;
  if (ownName && variableEscapes(ownName, facts)) return true;
  const variable = variableOf(fn, facts);
  return variable ? variableEscapes(variable, facts) : !isConsumed(fn, facts);
}

function variableEscapes({ exported, references }: Binding, facts: ModuleFacts): boolean {
  return exported || !references.every((reference) => isConsumed(reference, facts));
}

function isConsumed(value: ts.Node, { hints, scopes }: ModuleFacts): boolean {
  if (isCalled(value)) return true;
  const argument = outermost(value);
  const call = argument.parent;
  if (!ts.isCallOrNewExpression(call) || call.expression === argument) return false;
  const callee = innermost(call.expression);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!ts.isIdentifier(name) || !CONSUMERS.has(name.text)) return false;
  // A reduction may return its initial value, and a timer passes its other arguments on.
  if (call.arguments![0] !== argument && /^(reduce|set)/.test(name.text)) return false;
  return name === callee ? !scopes.bindingOf(rootOf(callee)) : hints.isStandardMethod(name);
}

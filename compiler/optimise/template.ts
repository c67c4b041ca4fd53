// Lowers a function or a class to a template, the form in which the fuser reads it.
import { basename } from "node:path";
import { ts } from "ts-morph";
import type { ClassDefinition, FunctionDefinition, MethodDefinition, Template } from "../../runtime/fuse/template.js";
import { isStatic } from "../capture/syntax.js";
import { lowerExpression, propertyName } from "./lower-expression.js";
import { lowerFunction, NotLowerable } from "./lower-statement.js";

/** A longer function gains too little from inlining to earn its place in the bundle. */
const MAX_SOURCE_LENGTH = 4000;

/** A function that cannot be inlined gets a template that says why. */
export function lowerTemplate(node: ts.Node): Template | undefined {
  const file = basename(node.getSourceFile().fileName);
  if (ts.isClassLike(node))
    return node.members.every(hasKnownName)
      ? { file, ...refusal("a class without `new`"), class: lowerClass(node, file) }
      : undefined;
  return ts.isFunctionLike(node) && "body" in node ? { file, ...lowerOrRefuse(node) } : undefined;
}

function refusal(what: string): FunctionDefinition {
  return { parameters: [], body: [{ is: "unsupported", what }] };
}

function lowerOrRefuse(fn: ts.FunctionLikeDeclaration): FunctionDefinition {
  if (fn.getWidth() > MAX_SOURCE_LENGTH) return refusal(`more than ${MAX_SOURCE_LENGTH} characters`);
  if (ts.isFunctionExpression(fn) && fn.name && mentions(fn.body, fn.name.text)) return refusal("its own name");
  try {
    return lowerFunction(fn);
  } catch (error) {
    if (!(error instanceof NotLowerable)) throw error;
    return refusal(error.message);
  }
}

function mentions(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node)
    ? node.text === name
    : (ts.forEachChild(node, (child) => mentions(child, name)) ?? false);
}

/** A computed name could be that of any other member, unless it is a well-known symbol's. */
function hasKnownName(member: ts.ClassElement): boolean {
  const { name } = member;
  if (!name || ts.isPrivateIdentifier(name) || propertyName(name) !== undefined) return true;
  return !ts.isPropertyDeclaration(member) && /^\[Symbol\.\w+\]$/.test(name.getText());
}

function lowerClass({ name, heritageClauses, members }: ts.ClassLikeDeclaration, file: string): ClassDefinition {
  const ofInstances = members.filter((member) => !isStatic(member));
  const constructor = members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  return {
    name: name?.text,
    isDerived: heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) ?? false,
    construct: constructor && lowerOrRefuse(constructor),
    fields: ofInstances.filter(ts.isPropertyDeclaration).flatMap(lowerField),
    hasPrivate: ofInstances.some((member) => member.name && ts.isPrivateIdentifier(member.name)),
    methods: members.flatMap((member) => lowerMethod(member, file)),
  };
}

function lowerField({ name, initializer }: ts.PropertyDeclaration): [string, FunctionDefinition][] {
  const key = propertyName(name);
  const body = initializer ? [{ is: "return", value: lowerExpression(initializer) } as const] : [];
  return key === undefined ? [] : [[key, { parameters: [], body, hasReceiver: true }]];
}

function lowerMethod(member: ts.ClassElement, file: string): MethodDefinition[] {
  if (!ts.isMethodDeclaration(member) && !ts.isGetAccessor(member)) return [];
  const key = propertyName(member.name);
  if (key === undefined || !member.body) return [];
  const template = { file, ...lowerOrRefuse(member) };
  return [{ isStatic: isStatic(member), key, isGetter: ts.isGetAccessor(member), template }];
}

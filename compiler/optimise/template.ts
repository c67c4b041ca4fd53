// Lowers a function to a template, the form in which the fuser reads it.
import { basename } from "node:path";
import { ts } from "ts-morph";
import type { Template } from "../../runtime/fuse/template.js";
import { lowerFunction, NotLowerable } from "./lower-statement.js";

/** A longer function gains too little from inlining to earn its place in the bundle. */
const MAX_SOURCE_LENGTH = 4000;

/** A function that cannot be inlined gets a template that says why. */
export function lowerTemplate(fn: ts.Node): Template | undefined {
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn) && !ts.isFunctionDeclaration(fn)) return undefined;
  const file = basename(fn.getSourceFile().fileName);
  try {
    if (fn.getWidth() > MAX_SOURCE_LENGTH) throw new NotLowerable(`more than ${MAX_SOURCE_LENGTH} characters`);
    if (ts.isFunctionExpression(fn) && fn.name && mentions(fn.body, fn.name.text))
      throw new NotLowerable("its own name");
    return { file, ...lowerFunction(fn) };
  } catch (error) {
    if (!(error instanceof NotLowerable)) throw error;
    return { file, parameters: [], body: [{ is: "unsupported", what: error.message }] };
  }
}

function mentions(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node)
    ? node.text === name
    : (ts.forEachChild(node, (child) => mentions(child, name)) ?? false);
}

// CommonJS. A `require` of a literal name is resolved like an import, so that it finds compiled project modules and
// bundled packages.
import { ts } from "ts-morph";
import type { Scopes } from "./scopes.js";
import { forEachDescendant } from "./syntax.js";

export type RequireCall = ts.CallExpression & { readonly arguments: readonly [ts.StringLiteralLike] };

export function isRequireCall(node: ts.Node, scopes: Scopes): node is RequireCall {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== "require")
    return false;
  return !scopes.bindingOf(node.expression) && node.arguments.length === 1 && ts.isStringLiteralLike(node.arguments[0]);
}

/** Those that become imports. A package that is required conditionally may be missing, so it is left to Node. */
export function importedRequires(
  file: ts.SourceFile,
  scopes: Scopes,
  isProjectImport: (specifier: string) => boolean,
): RequireCall[] {
  const calls: RequireCall[] = [];
  forEachDescendant(file, (node) => {
    if (!isRequireCall(node, scopes)) return;
    const { text } = node.arguments[0];
    const isCertain = ts.findAncestor(node, ts.isStatement)!.parent === file && !ts.findAncestor(node, isConditional);
    if (isCertain || text === "rddc" || isProjectImport(text)) calls.push(node);
  });
  return calls;
}

/** Whether the module is tied to others in the CommonJS way, and in no other. */
export function isCommonJsModule(file: ts.SourceFile, scopes: Scopes, isOnlyRequired: boolean): boolean {
  let usesNames = isOnlyRequired;
  let awaits = false;
  forEachDescendant(file, (node) => {
    usesNames ||= isModuleVariable(node, scopes) || isRequireCall(node, scopes);
    const isWait = ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
    awaits ||= isWait && !ts.findAncestor(node, ts.isFunctionLike);
  });
  return usesNames && !awaits && !ts.isExternalModule(file);
}

function isModuleVariable(node: ts.Node, scopes: Scopes): boolean {
  return ts.isIdentifier(node) && (node.text === "module" || node.text === "exports") && !scopes.bindingOf(node);
}

function isConditional(node: ts.Node): boolean {
  return (
    ts.isFunctionLike(node) || ts.isConditionalExpression(node) || ts.isIfStatement(node) || ts.isTryStatement(node)
  );
}

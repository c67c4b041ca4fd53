// What an initialiser gives to its calls. The driver keeps these values, so that a worker repeats only the calls, and
// not `args.shift()` or `randomBytes(32)`.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { innermost, isAccess, rootOf } from "./syntax.js";
import type { ModuleFacts } from "./types.js";

/** One may lie within another. */
export function operandsOf(initialiser: ts.Node, { scopes, libraries, hints }: ModuleFacts): Set<ts.Node> {
  const operands = new Set<ts.Node>();
  const packageOf = (node: ts.Expression): string | undefined => libraries.specifierOf(scopes.bindingOf(rootOf(node)));

  const consider = (expression: ts.Expression): void => {
    const node = innermost(expression);
    if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) {
      const members: readonly ts.Node[] = ts.isArrayLiteralExpression(node) ? node.elements : node.properties;
      if (members.some((member) => ts.isSpreadElement(member) || ts.isSpreadAssignment(member))) operands.add(node);
      for (const member of members) {
        if (ts.isPropertyAssignment(member)) consider(member.initializer);
        else if (ts.isExpression(member)) consider(member);
      }
    } else if (ts.isSpreadElement(node)) consider(node.expression);
    else if (isComputed(node)) {
      const specifier = packageOf(node);
      const isPackages = specifier !== undefined && !isBuiltin(specifier);
      if (!isPackages || (!isAccess(node) && !hints.isLibraryObject(node))) operands.add(node);
    }
  };

  const visit = (node: ts.Node): void => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return;
    if (ts.isConditionalExpression(node)) consider(node.condition);
    if (ts.isCallOrNewExpression(node) && node.expression.kind !== ts.SyntaxKind.ImportKeyword) {
      node.arguments?.forEach(consider);
      const receiver = isAccess(node.expression) ? node.expression.expression : undefined;
      if (receiver && !ts.isOptionalChain(receiver)) consider(receiver);
    }
    ts.forEachChild(node, visit);
  };
  visit(initialiser);
  return operands;
}

/** A variable is a capture already, and a literal or a function comes out the same again. */
function isComputed(node: ts.Expression): boolean {
  return (
    isAccess(node) ||
    ts.isCallOrNewExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.CommaToken) ||
    ts.isConditionalExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPostfixUnaryExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && !ts.isLiteralExpression(node.operand))
  );
}

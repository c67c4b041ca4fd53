// Questions about plain JavaScript that several analyses ask.
import { ts } from "ts-morph";

export type FunctionNode =
  ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration | ts.MethodDeclaration | ts.AccessorDeclaration;

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function forEachDescendant(root: ts.Node, visit: (node: ts.Node) => void): void {
  // Not recursive, since a generated expression may be thousands deep.
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    while (children.length > 0) pending.push(children.pop()!);
  }
}

export function contains(ancestor: ts.Node, node: ts.Node): boolean {
  return ts.findAncestor(node, (each) => each === ancestor) !== undefined;
}

/** `node` with the parentheses around it. */
export function outermost(node: ts.Node): ts.Node {
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  return node;
}

export function innermost(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return node;
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The access that reads a property of `node`, if there is one. */
export function accessOn(node: ts.Node): Access | undefined {
  const outer = outermost(node);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The key of an access, or of a member's name, if it is written out. What stands in brackets must be a literal. */
export function staticKey(node: ts.Node): string | undefined {
  if (ts.isElementAccessExpression(node)) return literalText(node.argumentExpression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isIdentifier(name) ? name.text : literalText(name);
}

function literalText(node: ts.Node): string | undefined {
  return ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) ? node.text : undefined;
}

export function isCalled(node: ts.Node): boolean {
  const outer = outermost(node);
  const { parent } = outer;
  return (
    (ts.isCallExpression(parent) && parent.expression === outer) ||
    (ts.isTaggedTemplateExpression(parent) && parent.tag === outer)
  );
}

/** What a chain of property accesses, calls and `new` starts from. */
export function rootOf(expression: ts.Expression): ts.Expression {
  for (let node = innermost(expression); ;) {
    if (ts.isTaggedTemplateExpression(node)) node = innermost(node.tag);
    else if (isAccess(node) || ts.isCallOrNewExpression(node)) node = innermost(node.expression);
    else return node;
  }
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** The assignment, `++`, `--`, `delete` or loop that writes to `target`, be it through a pattern. */
export function writeOf(target: ts.Node): ts.Node | undefined {
  for (let node = outermost(target); ; node = outermost(node.parent)) {
    const { parent } = node;
    // `[a = 1] = xs` looks like an assignment within the pattern.
    if (isAssignment(parent)) return parent.left === node ? (writeOf(parent) ?? parent) : undefined;
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
      return parent.initializer === node ? parent : undefined;
    if (ts.isDeleteExpression(parent)) return parent;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
      const isStep =
        parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
      return isStep ? parent : undefined;
    }
    const isPartOfPattern =
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node);
    if (!isPartOfPattern) return undefined;
  }
}

/** The nodes around `node`, from the nearest out. A member's computed name is evaluated outside the member. */
export function* enclosing(node: ts.Node): Generator<ts.Node> {
  for (let each = node; each.parent; each = each.parent) {
    if (!ts.isComputedPropertyName(each)) yield each.parent;
  }
}

/** What gives `this`, `super`, `arguments` and `new.target` their meaning at `node`. */
export function receiverScopeOf(node: ts.Node): ts.Node {
  for (const each of enclosing(node)) {
    const isMemberBody = ts.isPropertyDeclaration(each) || ts.isClassStaticBlockDeclaration(each);
    if (isMemberBody || (ts.isFunctionLike(each) && !ts.isArrowFunction(each))) return each;
  }
  return node.getSourceFile();
}

/** Whether evaluating `node` evaluates something that passes `test`. Functions within it wait to be called. */
export function evaluates(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return false;
  return test(node) || ts.forEachChild(node, (child) => evaluates(child, test)) === true;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isStatic(member: ts.ClassElement): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

export function hasPrivateFields({ members }: ts.ClassLikeDeclaration): boolean {
  return members.some((each) => ts.isPropertyDeclaration(each) && ts.isPrivateIdentifier(each.name) && !isStatic(each));
}

/** What `node` evaluates for its effect alone, as a statement or the short callback of a `forEach` does. */
export function effectOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(node)) return node.expression;
  if (!ts.isArrowFunction(node) || ts.isBlock(node.body) || !ts.isCallExpression(node.parent)) return undefined;
  return staticKey(node.parent.expression) === "forEach" ? node.body : undefined;
}

/** The specifier of `import("…")`. */
export function dynamicImportOf(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node) || node.expression.kind !== ts.SyntaxKind.ImportKeyword) return undefined;
  return ts.isStringLiteralLike(node.arguments[0]) ? node.arguments[0] : undefined;
}

/** The name that the language gives an anonymous function or class from where it stands. */
export function inferredName(node: ts.Node): string | undefined {
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isExportAssignment(parent)) return "default";
  if (isAssignment(parent)) return ts.isIdentifier(parent.left) ? parent.left.text : undefined;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name.text;
  const isNamed =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent);
  if (!isNamed) return undefined;
  return ts.isPrivateIdentifier(parent.name) ? parent.name.text : staticKey(parent.name);
}

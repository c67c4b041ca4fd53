import { ts } from "ts-morph";

export type FunctionNode = ts.FunctionLikeDeclaration;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
/** What has variables of its own each time it runs. A class stands for its constructor and field initialisers. */
export type Scope = ts.SourceFile | FunctionNode | ts.ClassLikeDeclaration;

/** The key of an element, or of a property that is computed at run time. */
export const ANY_KEY = "*";

export function isFunction(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as FunctionNode).body !== undefined;
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function hasModifier(node: ts.Node, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const operator = node.operatorToken.kind;
  return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
}

export function isUpdate(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

function isWrapper(node: ts.Node): node is ts.Expression & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

/** `node` without parentheses and type assertions. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** `node` with the parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  while (isWrapper(node.parent) && node.parent.expression === node) node = node.parent;
  return node;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

export function scopeOf(node: ts.Node): Scope {
  for (let at = node.parent ?? node; ; at = at.parent) {
    if (ts.isSourceFile(at)) return at;
    if (ts.isConstructorDeclaration(at)) return at.parent;
    if (ts.isPropertyDeclaration(at) && !hasModifier(at, ts.ModifierFlags.Static)) return at.parent;
    if (isFunction(at)) return at;
  }
}

export function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find((member) => member.body);
}

/** The parameters that take arguments: all but a declared `this`. */
export function parametersOf(fn: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  const first = fn.parameters[0]?.name;
  return first && ts.isIdentifier(first) && first.text === "this" ? fn.parameters.slice(1) : fn.parameters;
}

/** The parameter that receives the argument at `index`, which may be a rest parameter. */
export function parameterFor(fn: ts.SignatureDeclaration, index: number): ts.ParameterDeclaration | undefined {
  return parametersOf(fn).find((parameter, position) => position === index || parameter.dotDotDotToken);
}

/** Visits what is under `root`, but for nested functions. */
export function forEachOwnNode(root: ts.Node, visit: (node: ts.Node) => void): void {
  ts.forEachChild(root, function descend(node): void {
    if (ts.isFunctionLike(node)) return;
    visit(node);
    ts.forEachChild(node, descend);
  });
}

export function returnedExpressions(fn: FunctionNode): ts.Expression[] {
  if (!fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const returned: ts.Expression[] = [];
  forEachOwnNode(fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
  });
  return returned;
}

export function yieldsOf(fn: FunctionNode): ts.YieldExpression[] {
  const yields: ts.YieldExpression[] = [];
  forEachOwnNode(fn, (node) => {
    if (ts.isYieldExpression(node)) yields.push(node);
  });
  return yields;
}

export function keyOfAccess(access: Access): string {
  return ts.isPropertyAccessExpression(access) ? access.name.text : keyOfExpression(access.argumentExpression);
}

export function keyOfName(name: ts.PropertyName): string {
  return ts.isComputedPropertyName(name) ? keyOfExpression(name.expression) : name.text;
}

/** The property or position that `element` takes from what is destructured. */
export function keyOfBinding(element: ts.BindingElement): string {
  if (ts.isArrayBindingPattern(element.parent)) return String(element.parent.elements.indexOf(element));
  return keyOfName(element.propertyName ?? (element.name as ts.Identifier));
}

function keyOfExpression(node: ts.Expression): string {
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
  const wellKnown = ts.isPropertyAccessExpression(node) && node.expression.getText() === "Symbol";
  return wellKnown ? `Symbol.${node.name.text}` : ANY_KEY;
}

export function isElementKey(key: string): boolean {
  return key === ANY_KEY || /^\d+$/.test(key);
}

export function keysMayMatch(a: string, b: string): boolean {
  return a === b || a === ANY_KEY || b === ANY_KEY;
}

/** Splits `a.b[c]` into `a` and its keys. */
export function splitAccess(node: ts.Expression): { root: ts.Expression; path: string[] } {
  const path: string[] = [];
  let root = unwrap(node);
  for (; isAccess(root); root = unwrap(root.expression)) path.unshift(keyOfAccess(root));
  return { root, path };
}

/** The access that reads a property of `node`, if one does. */
export function accessOn(node: ts.Node): Access | undefined {
  const outer = wrapped(node);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call of `node`, if it is called. */
export function callOf(node: ts.Node): ts.CallExpression | undefined {
  const outer = wrapped(node);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call or `new` that takes `node` as an argument, and its position. */
export function argumentOf(node: ts.Node): { call: ts.CallExpression | ts.NewExpression; index: number } | undefined {
  const outer = wrapped(node);
  const call = outer.parent;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return undefined;
  const index = call.arguments?.indexOf(outer as ts.Expression) ?? -1;
  return index < 0 ? undefined : { call, index };
}

/** The `x` of `x.method(…)`. */
export function receiverOf(call: ts.CallExpression): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return isAccess(callee) ? callee.expression : undefined;
}

/** `name` with what qualifies it: the `a.b` around the `b`. */
export function qualified(name: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

/** The assignment, `++`, `delete` or loop that writes to `target`, be it through a destructuring pattern. */
export function writerOf(target: ts.Node): ts.Node | undefined {
  const outer = wrapped(target);
  const parent = outer.parent;
  if (isAssignment(parent)) return parent.left === outer ? parent : undefined;
  if (isUpdate(parent) || ts.isDeleteExpression(parent)) return parent;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === outer ? outer : undefined;
  }
  if (ts.isArrayLiteralExpression(parent)) return writerOf(parent);
  const isMember =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === outer) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === outer);
  return isMember && !ts.isCallOrNewExpression(parent.parent) ? writerOf(parent.parent) : undefined;
}

/** Whether nothing receives the value of `node`. */
export function isDiscarded(node: ts.Node): boolean {
  const outer = wrapped(node);
  const parent = outer.parent;
  if (ts.isExpressionStatement(parent)) return true;
  if (ts.isForStatement(parent)) return parent.condition !== outer;
  if (ts.isConditionalExpression(parent)) return parent.condition !== outer && isDiscarded(parent);
  if (!ts.isBinaryExpression(parent)) return false;
  if (parent.operatorToken.kind === ts.SyntaxKind.CommaToken) return parent.left === outer || isDiscarded(parent);
  return isShortCircuit(parent) && parent.right === outer && isDiscarded(parent);
}

export function isShortCircuit({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return (
    kind === ts.SyntaxKind.AmpersandAmpersandToken ||
    kind === ts.SyntaxKind.BarBarToken ||
    kind === ts.SyntaxKind.QuestionQuestionToken
  );
}

/** Source text for a message: on one line, short, and in backticks. */
export function quote(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `\`${text.length > 48 ? `${text.slice(0, 47)}…` : text}\``;
}

/** Each `this` and `super` that means the receiver of `method`. */
export function thisUses(method: ts.Node): ts.Node[] {
  const uses: ts.Node[] = [];
  ts.forEachChild(method, function visit(node): void {
    if (isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword) uses.push(node);
    else if (!ts.isClassLike(node) && (!ts.isFunctionLike(node) || ts.isArrowFunction(node)))
      ts.forEachChild(node, visit);
  });
  return uses;
}

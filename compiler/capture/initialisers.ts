// The expressions that may make a library's object, which a worker must evaluate for itself.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import type { Binding } from "./scopes.js";
import { accessOn, evaluates, isAccess, isAssignment, isCalled, rootOf, writeOf } from "./syntax.js";
import type { ModuleFacts } from "./types.js";

const FALLBACKS = new Set([ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken]);

/** The initialiser of `binding`, if it is a variable that may hold a library's object. */
export function initialiserOf(binding: Binding, facts: ModuleFacts): ts.Expression | undefined {
  const { declaration } = binding;
  if (!ts.isVariableDeclaration(declaration) && !ts.isBindingElement(declaration)) return undefined;
  const variable = ts.findAncestor(declaration, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node))!;
  if (!ts.isVariableDeclaration(variable) || !variable.initializer || variable.parent.flags & ts.NodeFlags.Using)
    return undefined;
  if (facts.libraries.isImported(variable.initializer)) return undefined;
  // A proxy has the type of its target.
  const isProxy = ts.isNewExpression(variable.initializer) && variable.initializer.expression.getText() === "Proxy";
  const isWanted =
    isRepeatable(variable.initializer, facts) && (isProxy || facts.hints.mayHoldLibraryObject(declaration.name));
  return isWanted ? variable.initializer : undefined;
}

/** Whether a variable may reach a task without being named in a closure. A local one counts if rddc is given it. */
export function isHandedOn(binding: Binding, facts: ModuleFacts): boolean {
  if (binding.scope === facts.file) return escapes(binding);
  return binding.references.some((reference) => isInArgumentOfRddc(accessOn(reference) ?? reference, facts));
}

function escapes({ exported, references }: Binding): boolean {
  return exported || references.some((reference) => !isCalled(accessOn(reference) ?? reference));
}

function isInArgumentOfRddc(node: ts.Node, facts: ModuleFacts): boolean {
  const { parent } = node;
  const isMember =
    ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) || ts.isObjectLiteralElement(parent);
  return isMember ? isInArgumentOfRddc(parent, facts) : isGivenToRddc(node, facts);
}

function isGivenToRddc(node: ts.Node, { hints }: ModuleFacts): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  return ts.isPropertyAccessExpression(parent.expression) && hints.isRddcMethod(parent.expression.name);
}

/** A library's object that no closure need name: an argument, a field, an item, a result, or a local that is passed on. */
export function isUnnamedInitialiser(node: ts.Node, facts: ModuleFacts): node is ts.Expression {
  if ((!ts.isCallOrNewExpression(node) && !isAccess(node)) || !isPassedOn(node, facts)) return false;
  if (!isRepeatable(node, facts) || !isFromLibrary(node, facts)) return false;
  const { parent } = node;
  if (ts.isPropertyDeclaration(parent)) return facts.hints.mayHoldLibraryObject(parent.name);
  if (isGivenToRddc(node, facts)) return true;
  // What is only a part of a library's object is built with it.
  const whole = ts.findAncestor(parent, (each) => ts.isCallOrNewExpression(each) || ts.isFunctionLike(each));
  const isPart = whole && ts.isCallOrNewExpression(whole) && isFromLibrary(whole, facts);
  return !isPart && facts.hints.isLibraryObject(node);
}

function isPassedOn(node: ts.Node, facts: ModuleFacts): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isPassedOn(parent, facts);
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isPassedOn(parent, facts);
  if (ts.isBinaryExpression(parent) && FALLBACKS.has(parent.operatorToken.kind)) return isPassedOn(parent, facts);
  if (ts.isParameter(parent) || ts.isBindingElement(parent)) return true;
  if (ts.isVariableDeclaration(parent)) {
    const binding = ts.isIdentifier(parent.name) ? facts.scopes.lookUp(parent.name.text, parent) : undefined;
    return binding !== undefined && !(parent.parent.flags & ts.NodeFlags.Using) && escapes(binding);
  }
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (isAssignment(parent)) return parent.right === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isPropertyAssignment(parent)) return !writeOf(node);
  return ts.isPropertyDeclaration(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/** Whether a chain starts from an import of a package, or from an object that a package made. */
export function isFromLibrary(chain: ts.Expression, { scopes, libraries, hints }: ModuleFacts): boolean {
  const root = rootOf(chain);
  if (root.kind === ts.SyntaxKind.ThisKeyword) {
    const field = accessOn(root);
    return field !== undefined && accessOn(field) !== undefined && hints.isLibraryObject(field);
  }
  const binding = scopes.bindingOf(root);
  if (!binding) return ts.isIdentifier(root) && root.text === "Intl";
  return libraries.specifierOf(binding) !== undefined || hints.isLibraryObject(root);
}

/** Whether it calls something, as a package's getter such as `chalk.red` may, and does so without waiting. */
function isRepeatable(expression: ts.Expression, { scopes, libraries }: ModuleFacts): boolean {
  const specifier = isAccess(expression) ? libraries.specifierOf(scopes.bindingOf(rootOf(expression))) : undefined;
  const isCall = (node: ts.Node): boolean => ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
  return (
    ((specifier !== undefined && !isBuiltin(specifier)) || evaluates(expression, isCall)) &&
    !evaluates(expression, (node) => ts.isAwaitExpression(node) || ts.isYieldExpression(node))
  );
}

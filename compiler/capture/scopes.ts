// Resolves each name in a JavaScript module to its declaration.
import { ts } from "ts-morph";
import { enclosing, forEachDescendant, hasModifier } from "./syntax.js";

export interface Binding {
  readonly name: string;
  /** A variable declaration, binding element, parameter, function, class or part of an import. */
  readonly declaration: ts.Node;
  readonly scope: ts.Node;
  readonly references: ts.Identifier[];
  /** Declared with `export`. An `export { name }` is among the references instead. */
  readonly exported: boolean;
}

export class Scopes {
  readonly #scopes = new Map<ts.Node, Map<string, Binding>>();
  readonly #resolved = new Map<ts.Node, Binding>();

  constructor(file: ts.SourceFile) {
    const references: ts.Identifier[] = [];
    forEachDescendant(file, (node) => {
      this.#declareFor(node);
      if (ts.isIdentifier(node) && isReference(node)) references.push(node);
    });
    for (const reference of references) {
      const binding = this.lookUp(reference.text, reference);
      if (!binding) continue;
      binding.references.push(reference);
      this.#resolved.set(reference, binding);
    }
  }

  /** Undefined for a global, and for what is not a reference. */
  bindingOf(reference: ts.Node): Binding | undefined {
    return this.#resolved.get(reference);
  }

  /** What `name` means at `node`, leaving out what `node` itself declares within it. */
  lookUp(name: string, node: ts.Node): Binding | undefined {
    for (const scope of enclosing(node)) {
      const binding = this.#scopes.get(scope)?.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  all(): Binding[] {
    return [...this.#scopes.values()].flatMap((scope) => [...scope.values()]);
  }

  #declareFor(node: ts.Node): void {
    if (ts.isVariableDeclaration(node)) {
      const isVar = ts.isVariableDeclarationList(node.parent) && !(node.parent.flags & ts.NodeFlags.BlockScoped);
      const exported = hasModifier(node.parent.parent, ts.SyntaxKind.ExportKeyword);
      this.#declare(node.name, ts.findAncestor(node, isVar ? isVarScope : isBlockScope)!, exported);
    } else if (ts.isParameter(node)) {
      this.#declare(node.name, node.parent);
    } else if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
      this.#declare(node.name, ts.findAncestor(node, isBlockScope)!, hasModifier(node, ts.SyntaxKind.ExportKeyword));
    } else if (ts.isImportClause(node) || ts.isImportSpecifier(node) || ts.isNamespaceImport(node)) {
      this.#declare(node.name, node.getSourceFile());
    }
    if (ts.isFunctionExpression(node) || ts.isClassLike(node)) this.#declare(node.name, node);
  }

  #declare(name: ts.BindingName | undefined, scope: ts.Node, exported = false): void {
    if (!name) return;
    if (!ts.isIdentifier(name)) {
      for (const element of name.elements)
        if (ts.isBindingElement(element)) this.#declare(element.name, scope, exported);
      return;
    }
    const bindings = this.#scopes.get(scope) ?? new Map<string, Binding>();
    this.#scopes.set(scope, bindings);
    if (!bindings.has(name.text)) {
      bindings.set(name.text, { name: name.text, declaration: name.parent, scope, references: [], exported });
    }
  }
}

export function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  const { name, propertyName, label } = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return node !== name && node !== propertyName && node !== label;
}

function isBlockScope(node: ts.Node): boolean {
  const isLoop = ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node);
  return isLoop || ts.isBlock(node) || ts.isCaseBlock(node) || ts.isCatchClause(node) || ts.isSourceFile(node);
}

function isVarScope(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    (ts.isBlock(node) && (ts.isFunctionLike(node.parent) || ts.isClassStaticBlockDeclaration(node.parent)))
  );
}

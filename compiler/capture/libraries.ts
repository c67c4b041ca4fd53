// A module's imports of packages and of Node's modules. A worker imports these again, each only when it is needed.
import { ts } from "ts-morph";
import { importedRequires, type RequireCall } from "./requires.js";
import type { Binding, Scopes } from "./scopes.js";
import {
  accessOn,
  dynamicImportOf,
  forEachDescendant,
  innermost,
  isAssignment,
  isCalled,
  outermost,
  staticKey,
} from "./syntax.js";

export interface Library {
  readonly specifier: string;
  /** Undefined for the namespace. */
  readonly exportName: string | undefined;
  /** The text of its import attributes' object. */
  readonly attributes: string | undefined;
  /** It is what `require` gives. */
  readonly required?: boolean;
}

/** One that the module lets out as a value, so that a closure anywhere may come to hold it. */
export interface EscapingLibrary extends Library {
  readonly index: number;
  /** Undefined for a re-export, which binds no name. */
  readonly local: string | undefined;
}

export class Libraries {
  /** Those that the executor half must be able to load. */
  readonly used: Library[] = [];
  readonly escaping: EscapingLibrary[] = [];
  /** The calls of `require` that become imports, and their specifiers, each once. */
  readonly requires: readonly RequireCall[];
  readonly required: readonly string[];
  /** The positions of the imports that bind nothing. */
  readonly forEffect: number[] = [];
  /** The calls of `import()` whose results are kept, but not in a constant of their own; and their positions. */
  readonly kept = new Map<ts.Node, number>();
  readonly #byBinding = new Map<Binding, Library>();

  constructor(
    file: ts.SourceFile,
    scopes: Scopes,
    private readonly isProjectImport: (specifier: string) => boolean,
  ) {
    const escape = (library: Library, local?: string): void =>
      void this.escaping.push({ ...library, local, index: this.#indexOf(library) });
    for (const binding of scopes.all()) {
      const library = importedBy(binding.declaration);
      if (!library || isProjectImport(library.specifier)) continue;
      // The driver's arguments travel as a value.
      if (isProcessModule(library.specifier) && library.exportName === "argv") continue;
      this.#byBinding.set(binding, library);
      if (binding.scope === file && (binding.exported || binding.references.some(escapes)))
        escape(library, binding.name);
    }
    for (const library of file.statements.flatMap(reexportedBy))
      if (!isProjectImport(library.specifier)) escape(library);
    for (const statement of file.statements) {
      const library = ts.isImportDeclaration(statement) && !statement.importClause && libraryOf(statement, undefined);
      if (library && !isProjectImport(library.specifier)) this.forEffect.push(this.#indexOf(library));
    }
    forEachDescendant(file, (node) => {
      const specifier = dynamicImportOf(node)?.text;
      if (specifier === undefined || isProjectImport(specifier) || !isKept(node as ts.CallExpression)) return;
      this.kept.set(node, this.#indexOf({ specifier, exportName: undefined, attributes: undefined }));
    });
    this.requires = importedRequires(file, scopes, isProjectImport);
    this.required = [...new Set(this.requires.map((call) => call.arguments[0].text))];
    for (const specifier of this.required) if (!isProjectImport(specifier)) escape(requiredLibrary(specifier));
  }

  /** What stands for `require(specifier)` in the driver half. */
  requireText(specifier: string, prefix: string): string {
    return `${prefix}.required(${prefix}Required${this.required.indexOf(specifier)})`;
  }

  useRequired(specifier: string): number {
    const known = this.used.find((library) => library.required && library.specifier === specifier);
    return this.#indexOf(known ?? requiredLibrary(specifier));
  }

  isImported(node: ts.Node): node is RequireCall {
    return this.requires.some((call) => call === node);
  }

  /** The package that `binding` was imported or required from. */
  specifierOf(binding: Binding | undefined): string | undefined {
    const value = ts.findAncestor(binding?.declaration, ts.isVariableDeclaration)?.initializer;
    const specifier =
      value && this.isImported(value) ? value.arguments[0].text : this.#byBinding.get(binding!)?.specifier;
    return specifier === undefined || this.isProjectImport(specifier) ? undefined : specifier;
  }

  has(binding: Binding | undefined): boolean {
    return this.#byBinding.has(binding!);
  }

  /** The binding's position in the executor half's list, if it is a library's. */
  use(binding: Binding): number | undefined {
    const library = this.#byBinding.get(binding);
    return library && this.#indexOf(library);
  }

  #indexOf(library: Library): number {
    return this.used.includes(library) ? this.used.indexOf(library) : this.used.push(library) - 1;
  }
}

export function isProcessModule(specifier: string | undefined): boolean {
  return specifier === "process" || specifier === "node:process";
}

export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

function requiredLibrary(specifier: string): Library {
  return { specifier, exportName: undefined, attributes: undefined, required: true };
}

function importedBy(declaration: ts.Node): Library | undefined {
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (!statement) return awaitedImportOf(declaration);
  if (ts.isImportSpecifier(declaration))
    return libraryOf(statement, (declaration.propertyName ?? declaration.name).text);
  return libraryOf(statement, ts.isImportClause(declaration) ? "default" : undefined);
}

/** `const a = await import("p")`, `const { a } = await import("p")` or `const a = (await import("p")).a`. */
function awaitedImportOf(declaration: ts.Node): Library | undefined {
  const isElement = ts.isBindingElement(declaration);
  const variable = isElement ? declaration.parent.parent : declaration;
  if (!ts.isVariableDeclaration(variable) || !variable.initializer || !ts.isVariableDeclarationList(variable.parent))
    return undefined;
  if ((variable.parent.flags & ts.NodeFlags.BlockScoped) !== ts.NodeFlags.Const) return undefined;
  let value = innermost(variable.initializer);
  let exportName: string | undefined;
  if (isElement) {
    const isSimple =
      ts.isObjectBindingPattern(declaration.parent) && !declaration.dotDotDotToken && !declaration.initializer;
    exportName = isSimple ? staticKey(declaration.propertyName ?? declaration.name) : undefined;
    if (exportName === undefined) return undefined;
  } else if (ts.isPropertyAccessExpression(value)) {
    exportName = value.name.text;
    value = innermost(value.expression);
  }
  const specifier = ts.isAwaitExpression(value) ? dynamicImportOf(value.expression) : undefined;
  const hasOptions = specifier && (specifier.parent as ts.CallExpression).arguments.length > 1;
  return specifier && !hasOptions ? { specifier: specifier.text, exportName, attributes: undefined } : undefined;
}

/** `Promise.all([import("p")])` or `a = await import("p")`. */
function isKept({ parent, arguments: args }: ts.CallExpression): boolean {
  const isAssigned = ts.isAwaitExpression(parent) && isAssignment(parent.parent);
  return args.length === 1 && (isAssigned || ts.isArrayLiteralExpression(parent));
}

function reexportedBy(statement: ts.Statement): Library[] {
  if (!ts.isExportDeclaration(statement) || !statement.moduleSpecifier) return [];
  const clause = statement.exportClause;
  if (!clause || ts.isNamespaceExport(clause)) return [libraryOf(statement, undefined)];
  return clause.elements.map((element) => libraryOf(statement, (element.propertyName ?? element.name).text));
}

function libraryOf(statement: ts.ImportDeclaration | ts.ExportDeclaration, exportName: string | undefined): Library {
  const attributes =
    statement.attributes && `{ ${statement.attributes.elements.map((each) => each.getText()).join(", ")} }`;
  return { specifier: (statement.moduleSpecifier as ts.StringLiteral).text, exportName, attributes };
}

/** False where the import, or a member of it, is only called, constructed or tested against. */
function escapes(reference: ts.Identifier): boolean {
  let node: ts.Node = reference;
  for (let access = accessOn(node); access; access = accessOn(node)) node = access;
  if (isCalled(node)) return ts.isPropertyAccessExpression(node) && node.name.text === "bind";
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isNewExpression(parent)) return parent.expression !== outer;
  return !(ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword);
}

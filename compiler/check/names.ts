import { ts } from "ts-morph";
import { isDeclaredByRddc } from "../find/rddc-types.js";
import { remember } from "./memo.js";
import { argumentOf, callOf, isFunction, qualified, scopeOf, unwrap, wrapped, writerOf } from "./syntax.js";

type ByDeclaration = Map<ts.Declaration, ts.MemberName[]>;

interface NameIndex {
  /** Every name outside a type, by its text. A default import is also listed under "default". */
  readonly names: Map<string, ts.MemberName[]>;
  readonly accessors: Set<string>;
}

interface FileIndex extends NameIndex {
  /** The variables that are assigned to, by their text. */
  readonly written: Map<string, ts.MemberName[]>;
}

/** A file's index outlives a check, as an editor checks again and again while one file changes. */
const fileIndexes = new WeakMap<ts.SourceFile, FileIndex>();

/** Whether `node` is in the user's source, and so can be read. */
export function isInProject(node: ts.Node): boolean {
  const file = node.getSourceFile();
  return !file.isDeclarationFile && !file.fileName.includes("/node_modules/") && !isDeclaredByRddc(file);
}

/** The name by which code refers to a variable, function, class or member. */
export function nameOf(declaration: ts.Node): ts.MemberName | undefined {
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  return name && ts.isMemberName(name) ? name : undefined;
}

/** From names to declarations and back. Each name in the project is resolved at most once, and only on demand. */
export class Names {
  private readonly declarations = new Map<ts.Node, ts.Declaration | undefined>();
  private readonly resolved = new Map<readonly ts.MemberName[], ByDeclaration>();
  private readonly uses = new Map<ts.Node, ts.MemberName[]>();
  private readonly writes = new Map<ts.Node, ts.Node[]>();
  private merged: NameIndex | undefined;

  constructor(
    private readonly program: ts.Program,
    private readonly checker: ts.TypeChecker,
  ) {}

  /** What `name` refers to, through imports and re-exports. */
  declarationOf(name: ts.MemberName): ts.Declaration | undefined {
    return remember(this.declarations, name, () => {
      let symbol =
        ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
          ? this.checker.getShorthandAssignmentValueSymbol(name.parent)
          : this.checker.getSymbolAtLocation(name);
      if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = this.checker.getAliasedSymbol(symbol);
      return symbol?.declarations?.find(isFunction) ?? symbol?.valueDeclaration;
    });
  }

  /** The project's variable, function or class that `node` names, as `x` or as `module.x`. */
  variableAt(node: ts.Node): ts.Declaration | undefined {
    let declaration: ts.Declaration | undefined;
    if (ts.isIdentifier(node)) {
      declaration = this.declarationOf(node);
    } else if (ts.isPropertyAccessExpression(node)) {
      const owner = this.variableAt(node.expression);
      if (owner && isNamespace(owner)) declaration = this.declarationOf(node.name);
    }
    return declaration && isInProject(declaration) ? declaration : undefined;
  }

  /** Where code uses `declaration`: neither declarations, nor imports, exports and types. */
  usesOf(declaration: ts.Declaration): readonly ts.MemberName[] {
    return remember(this.uses, declaration, () => {
      const index = isVisibleElsewhere(declaration) ? this.project() : indexOf(declaration.getSourceFile());
      const spellings = new Set([nameOf(declaration)?.text]);
      if (index === this.merged) spellings.add("default");
      const uses: ts.MemberName[] = [];
      for (const spelling of spellings) {
        const candidates = spelling === undefined ? undefined : index.names.get(spelling);
        for (const name of (candidates && this.byDeclaration(candidates).get(declaration)) ?? []) {
          const parent = name.parent;
          if (ts.isImportOrExportSpecifier(parent) || ts.isImportClause(parent)) spellings.add(parent.name?.text);
          else if (isUse(name)) uses.push(name);
        }
      }
      return uses;
    });
  }

  /** The assignments, updates and loops that write to `variable`. */
  writesOf(variable: ts.Declaration): ts.Node[] {
    return remember(this.writes, variable, () => {
      // No other module may assign to it.
      const candidates = indexOf(variable.getSourceFile()).written.get(nameOf(variable)?.text ?? "");
      const targets = (candidates && this.byDeclaration(candidates).get(variable)) ?? [];
      return targets.flatMap((target) => writerOf(target) ?? []);
    });
  }

  /** Where code uses a function or class, by its own name or by that of the variable or property that holds it. */
  usesOfCallable(node: ts.Declaration): readonly ts.MemberName[] {
    const holder = wrapped(node).parent;
    const isHeld =
      ts.isVariableDeclaration(holder) ||
      ts.isPropertyAssignment(holder) ||
      ts.isPropertyDeclaration(holder) ||
      ts.isExportAssignment(holder);
    return this.usesOf(isHeld ? holder : node);
  }

  /** The calls of a function; for a class, each `new`, and each `super(…)` that the checker resolves to it. */
  callsOf(node: ts.Declaration): (ts.CallExpression | ts.NewExpression)[] {
    return this.usesOfCallable(node).flatMap((name): (ts.CallExpression | ts.NewExpression)[] => {
      const callee = wrapped(qualified(name));
      const parent = callee.parent;
      if (ts.isHeritageClause(parent) && ts.isClassLike(parent.parent)) {
        const constructor = parent.parent.members.find(ts.isConstructorDeclaration);
        return constructor ? [superCallOf(parent.parent) ?? []].flat() : this.callsOf(parent.parent);
      }
      return ts.isCallOrNewExpression(parent) && !argumentOf(callee) ? [parent] : [];
    });
  }

  /** Every call in the project of a method that is spelt `name`. */
  methodCalls(name: string): ts.CallExpression[] {
    return (this.project().names.get(name) ?? []).flatMap((each) => callOf(qualified(each)) ?? []);
  }

  /** Whether a getter or setter anywhere in the project is called `name`. */
  isAccessorName(name: string): boolean {
    return this.project().accessors.has(name);
  }

  private byDeclaration(candidates: readonly ts.MemberName[]): ByDeclaration {
    return remember(this.resolved, candidates, () => {
      const groups: ByDeclaration = new Map();
      for (const name of candidates) {
        const declaration = this.declarationOf(name);
        if (declaration) remember(groups, declaration, () => []).push(name);
      }
      return groups;
    });
  }

  private project(): NameIndex {
    if (this.merged) return this.merged;
    const merged: NameIndex = { names: new Map(), accessors: new Set() };
    for (const { names, accessors } of this.program.getSourceFiles().filter(isInProject).map(indexOf)) {
      for (const [text, occurrences] of names) {
        const all = remember(merged.names, text, () => []);
        for (const occurrence of occurrences) all.push(occurrence);
      }
      for (const accessor of accessors) merged.accessors.add(accessor);
    }
    return (this.merged = merged);
  }
}

export function isNamespace(declaration: ts.Node): boolean {
  return (
    ts.isModuleDeclaration(declaration) || (ts.isSourceFile(declaration) && !declaration.fileName.endsWith(".json"))
  );
}

/** Whether `name` reads or writes something, as opposed to declaring or labelling it. */
export function isUse(name: ts.MemberName): boolean {
  const parent = name.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  if (ts.isPropertyAccessExpression(parent) || ts.isShorthandPropertyAssignment(parent)) return true;
  return (
    parent.name !== name && parent.propertyName !== name && parent.label !== name && !ts.isExportAssignment(parent)
  );
}

export function superCallOf(node: ts.ClassLikeDeclaration): ts.CallExpression | undefined {
  return node.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((constructor) => constructor.body?.statements ?? [])
    .filter(ts.isExpressionStatement)
    .map((statement) => unwrap(statement.expression))
    .filter(ts.isCallExpression)
    .find((call) => call.expression.kind === ts.SyntaxKind.SuperKeyword);
}

function isVisibleElsewhere(declaration: ts.Declaration): boolean {
  if (ts.isParameter(declaration)) return ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration) || ts.isFunctionDeclaration(declaration);
  return !isVariable || ts.isSourceFile(scopeOf(declaration));
}

function indexOf(file: ts.SourceFile): FileIndex {
  const known = fileIndexes.get(file);
  if (known) return known;
  const index: FileIndex = { names: new Map(), accessors: new Set(), written: new Map() };
  const add = (text: string, name: ts.MemberName): void => void remember(index.names, text, () => []).push(name);
  ts.forEachChild(file, function visit(node): void {
    if (ts.isIdentifier(node) && writerOf(node)) remember(index.written, node.text, () => []).push(node);
    if (ts.isMemberName(node)) return add(node.text, node);
    if (isType(node)) return;
    if (ts.isImportClause(node) && node.name) add("default", node.name);
    if (ts.isAccessor(node) && ts.isMemberName(node.name)) index.accessors.add(node.name.text);
    ts.forEachChild(node, visit);
  });
  fileIndexes.set(file, index);
  return index;
}

/** Whether `node` is gone when the program runs. */
export function isType(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isTypeNode(node)) return !ts.isExpressionWithTypeArguments(node);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isTypeParameterDeclaration(node);
}

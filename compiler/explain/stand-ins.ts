// A worker writes a loop with the captured values at hand. Here there are none, so each gets a stand-in: its own value
// where the source spells it out, else one of its type.
import { ts } from "ts-morph";
import { BUILTIN_TEMPLATES } from "../../runtime/fuse/builtin-templates.js";
import type { InspectClosure, InspectedClosure } from "../../runtime/fuse/template.js";
import { isStatic as isStaticMember } from "../capture/syntax.js";
import { constantValue } from "../check/lineage.js";
import { isInProject, isType, isUse, type Names } from "../check/names.js";
import { contains, isFunction, unwrap } from "../check/syntax.js";
import { rddcClassOf } from "../find/rddc-types.js";
import { lowerTemplate } from "../optimise/template.js";

const MAX_DEPTH = 5;
/** Long enough to be stored as a list, as an array of unknown length would be. */
const LIST_LENGTH = 64;
const BUILT_IN_SAMPLES: Readonly<Record<string, () => unknown>> = {
  Date: () => new Date(0),
  Map: () => new Map(),
  ReadonlyMap: () => new Map(),
  Set: () => new Set(),
  ReadonlySet: () => new Set(),
  RegExp: () => /(?:)/,
};

type AnyFunction = (...args: never[]) => unknown;

export class StandIns {
  private readonly closures = new Map<object, InspectedClosure>();
  private readonly functions = new Map<ts.Node, AnyFunction>();
  private readonly captured = new Map<object, string[]>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: Names,
  ) {}

  readonly inspect: InspectClosure = (fn) => this.closures.get(fn);

  /** Each as "name: type". */
  capturesOf(fn: object): readonly string[] {
    return this.captured.get(fn) ?? [];
  }

  /** One of rddc's own task functions, or a function that cannot be found. */
  opaque(builtin?: string): AnyFunction {
    const fn = (): void => {};
    const template = BUILTIN_TEMPLATES.get(builtin);
    if (template) this.closures.set(fn, { template, captures: {} });
    return fn;
  }

  functionAt(node: ts.Expression | undefined): AnyFunction {
    const value = node && this.valueAt(node);
    return typeof value === "function" ? (value as AnyFunction) : this.opaque();
  }

  valueAt(expression: ts.Expression, depth: number = 0): unknown {
    const node = unwrap(expression);
    if (isFunction(node)) return this.lift(node);
    if (ts.isRegularExpressionLiteral(node))
      return new RegExp(...(/^\/(.*)\/(\w*)$/.exec(node.text)!.slice(1) as [string, string]));
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (depth < MAX_DEPTH) {
      const declaration = this.names.variableAt(node);
      if (declaration && ts.isFunctionDeclaration(declaration)) return this.lift(declaration);
      const initialiser = constantValue(node, this.names);
      if (initialiser) return this.valueAt(initialiser, depth + 1) ?? this.sampleAt(expression);
      if (ts.isArrayLiteralExpression(node)) return node.elements.map((item) => this.valueAt(item, depth + 1));
      if (ts.isObjectLiteralExpression(node) && node.properties.every(ts.isPropertyAssignment)) {
        return Object.fromEntries(
          node.properties
            .filter(ts.isPropertyAssignment)
            .map(({ name, initializer }) => [
              name.getText().replace(/^["']|["']$/g, ""),
              this.valueAt(initializer, depth + 1),
            ]),
        );
      }
    }
    return this.globalAt(node) ?? this.sampleAt(expression);
  }

  sampleAt(node: ts.Node): unknown {
    return this.sampleOf(this.checker.getTypeAtLocation(node));
  }

  sampleOf(whole: ts.Type, depth: number = 0): unknown {
    const { checker } = this;
    const type = checker.getNonNullableType(whole);
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    if (type.flags & ts.TypeFlags.BooleanLike) return true;
    if (type.isUnion()) return this.sampleOf(type.types[0], depth);
    if (type.flags & ts.TypeFlags.StringLike) return "…";
    if (type.flags & ts.TypeFlags.NumberLike) return 0.5;
    if (type.flags & ts.TypeFlags.BigIntLike) return 0n;
    if (!(type.flags & ts.TypeFlags.StructuredType) || depth === MAX_DEPTH) return Object.create(null);
    const declaration = type.getSymbol()?.valueDeclaration;
    const isOwn = declaration !== undefined && isInProject(declaration);
    const ownClass = isOwn && ts.isClassLike(declaration) ? this.lift(declaration) : undefined;
    if (ownClass && type.getProperty("prototype")) return ownClass;
    if (type.getCallSignatures().length > 0)
      return isOwn && ts.isMethodDeclaration(declaration) ? this.lift(declaration) : this.opaque();
    const name = type.getSymbol()?.name ?? "";
    if (Object.hasOwn(BUILT_IN_SAMPLES, name)) return BUILT_IN_SAMPLES[name]();
    const items = (): readonly ts.Type[] => checker.getTypeArguments(type as ts.TypeReference);
    if (checker.isTupleType(type)) return items().map((item) => this.sampleOf(item, depth + 1));
    if (checker.isArrayType(type))
      return Array.from({ length: depth < 3 ? LIST_LENGTH : 1 }, () => this.sampleOf(items()[0], depth + 2));
    const kind = rddcClassOf(type, checker);
    const properties = checker
      .getPropertiesOfType(type)
      .filter(({ name }) => (kind !== "Broadcast" || name === "value") && !(ownClass && name in ownClass.prototype));
    const sample = Object.fromEntries(
      properties.map((property) => [property.name, this.sampleOf(checker.getTypeOfSymbol(property), depth + 1)]),
    );
    if (ownClass) return Object.setPrototypeOf(sample, ownClass.prototype as object);
    return kind === "Broadcast" ? Object.freeze(sample) : sample;
  }

  /** `Number`, `Math.max` and the like. */
  private globalAt(node: ts.Expression): unknown {
    if (ts.isPropertyAccessExpression(node))
      return Reflect.get(Object(this.globalAt(node.expression)) as object, node.name.text);
    return ts.isIdentifier(node) && this.isGlobal(node) ? Reflect.get(globalThis, node.text) : undefined;
  }

  private isGlobal(name: ts.Identifier): boolean {
    const declarations =
      this.checker.resolveName(name.text, name, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false)?.declarations ?? [];
    return !declarations.some(isInProject);
  }

  private lift(node: ts.Node): AnyFunction {
    const known = this.functions.get(node);
    if (known) return known;
    const fn = ts.isClassLike(node) ? function (): void {} : this.opaque();
    const captures: Record<string, unknown> = Object.create(null) as Record<string, unknown>;
    const shown: string[] = [];
    this.functions.set(node, fn);
    this.captured.set(fn, shown);
    if (ts.isClassLike(node)) this.describeClass(fn, node, captures);
    else this.closures.set(fn, { template: lowerTemplate(node), captures });
    const visit = (child: ts.Node): void => {
      if (isType(child)) return;
      const name = this.freeName(child, node);
      if (name !== undefined && !(name in captures)) {
        const value = (captures[name] = name === "this" ? this.sampleAt(child) : this.valueAt(child as ts.Identifier));
        const type = this.checker.getBaseTypeOfLiteralType(this.checker.getTypeAtLocation(child));
        shown.push(`${name}: ${typeof value === "function" ? "function" : this.describe(type)}`);
        if (typeof value === "function") shown.push(...this.capturesOf(value));
      }
      ts.forEachChild(child, visit);
    };
    ts.forEachChild(node, visit);
    return fn;
  }

  /** Parameter properties and the like are lowered first, as they are for a worker. */
  private describeClass(type: AnyFunction, node: ts.ClassLikeDeclaration, captures: Record<string, unknown>): void {
    const source = `(${node.getText().slice((node.modifiers?.end ?? node.getStart()) - node.getStart())})`;
    const plain = ts.transpile(source, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve });
    const file = ts.createSourceFile(node.getSourceFile().fileName, plain, ts.ScriptTarget.Latest, true);
    const statement = file.statements.findLast(ts.isExpressionStatement);
    const template = statement && lowerTemplate(unwrap(statement.expression));
    this.closures.set(type, { template, captures });
    const heritage = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const parent = heritage && this.valueAt(heritage.types[0].expression);
    if (typeof parent === "function" && Object.hasOwn(parent, "prototype")) {
      Object.setPrototypeOf(type, parent);
      Object.setPrototypeOf(type.prototype, parent.prototype as object);
    }
    for (const { isStatic, key, isGetter, template: body } of template?.class?.methods ?? []) {
      const method = this.opaque();
      this.closures.set(method, { template: body, captures });
      const descriptor = isGetter ? { get: method } : { value: method, writable: true };
      Object.defineProperty(isStatic ? type : type.prototype, key, { ...descriptor, configurable: true });
    }
    for (const field of node.members.filter(ts.isPropertyDeclaration).filter(isStaticMember)) {
      const value = field.initializer ? this.valueAt(field.initializer) : this.sampleAt(field);
      Object.defineProperty(type, field.name.getText(), { value, writable: true, configurable: true });
    }
  }

  /** A module's type is written with the whole path of its file. */
  private describe(type: ts.Type): string {
    const text = this.checker.typeToString(type);
    return text.startsWith("typeof import(") ? "module" : text;
  }

  private freeName(node: ts.Node, fn: ts.Node): string | undefined {
    if (node.kind === ts.SyntaxKind.ThisKeyword && ts.isArrowFunction(fn)) return "this";
    if (
      !ts.isIdentifier(node) ||
      !isUse(node) ||
      (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node)
    )
      return undefined;
    const declaration = this.names.declarationOf(node);
    return this.isGlobal(node) || (declaration && declaration !== fn && contains(fn, declaration))
      ? undefined
      : node.text;
  }
}

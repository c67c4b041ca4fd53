// What the types of the user's source say about a name in its JavaScript. A hint only ever saves work: without one, a
// function is lifted and an initialiser is kept.
import { ts, type SourceFile } from "ts-morph";
import { isDeclaredByRddc, isRddcSymbol } from "../find/rddc-types.js";

const STANDARD_LIBRARY = /\/typescript\/lib\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//;
const DATA_TYPES = /^(?:(?:Readonly)?(?:Array|Map|Set)|Date|RegExp|URL|Buffer|\w+Array|ArrayBuffer|Promise)$/;
const TYPE_DEPTH = 3;

/** A package may have a `Set` or a `Map` of its own. */
function isDataType(type: ts.Type): boolean {
  const { name = "", declarations = [] } = type.getSymbol() ?? {};
  return DATA_TYPES.test(name) && declarations.some((each) => STANDARD_LIBRARY.test(each.getSourceFile().fileName));
}

export class Hints {
  readonly #source: SourceFile;
  readonly #originalOffset: (offset: number) => number | undefined;

  constructor(source: SourceFile, originalOffset: (offset: number) => number | undefined) {
    this.#source = source;
    this.#originalOffset = originalOffset;
  }

  /** The line in the user's source, from 1. */
  lineOf(node: ts.Node): number {
    return this.#source.compilerNode.getLineAndCharacterOfPosition(this.#originalOffset(node.getStart()) ?? 0).line + 1;
  }

  /** A position in the JavaScript as one in the user's source. Both count from 1. */
  locate(file: ts.SourceFile, [line, column]: readonly [number, number]): [line: number, column: number] {
    const offset = this.#originalOffset(file.getPositionOfLineAndCharacter(line - 1, column - 1));
    const original = this.#source.compilerNode.getLineAndCharacterOfPosition(offset ?? 0);
    return [original.line + 1, original.character + 1];
  }

  isStandardMethod(name: ts.MemberName): boolean {
    const declarations = this.#symbolOf(name)?.declarations ?? [];
    return (
      declarations.length > 0 && declarations.every((each) => STANDARD_LIBRARY.test(each.getSourceFile().fileName))
    );
  }

  isRddcMethod(name: ts.MemberName): boolean {
    return isRddcSymbol(this.#symbolOf(name));
  }

  /** False if the variable's type is made of data and of the project's and rddc's classes alone. */
  mayHoldLibraryObject(name: ts.Node): boolean {
    const original = this.#original(name);
    return !original || this.#isForeign(this.#checker.getTypeAtLocation(original), TYPE_DEPTH);
  }

  /** Whether the types say that a variable, a field or a call gives an instance or a function of a library. */
  isLibraryObject(node: ts.Node): boolean {
    const original = this.#originalExpression(node);
    const type = original && this.#checker.getNonNullableType(this.#checker.getTypeAtLocation(original));
    // What wraps a function, as `memoize` does, has that function's type. A package without types may give anything.
    const mayBeFunction = type && (type.flags & ts.TypeFlags.Any || type.getCallSignatures().length > 0);
    if (ts.isCallOrNewExpression(node) && mayBeFunction) return true;
    return (type?.isUnionOrIntersection() ? type.types : type ? [type] : []).some((member) => {
      const declaration = member.getSymbol()?.declarations?.[0];
      if (!declaration?.getSourceFile().isDeclarationFile || isDeclaredByRddc(declaration)) return false;
      if (!(member.flags & ts.TypeFlags.Object) || isDataType(member)) return false;
      return this.#isForeign(member, 1);
    });
  }

  isUntyped(node: ts.Node): boolean {
    const original = this.#originalExpression(node);
    return !original || (this.#checker.getTypeAtLocation(original).flags & ts.TypeFlags.Any) !== 0;
  }

  /** What an ES module may import from this one, if it is CommonJS. */
  exportedNames(): string[] {
    const checker = this.#checker;
    const { symbol } = this.#source.compilerNode as { symbol?: ts.Symbol };
    const assigned = symbol?.exports?.get(ts.InternalSymbolName.ExportEquals);
    const members = assigned ? checker.getPropertiesOfType(checker.getTypeOfSymbol(assigned)) : [];
    const names = [...(symbol ? checker.getExportsOfModule(symbol) : []), ...members].map(({ name }) => name);
    return names.filter((name) => /^(?!__proto__)[A-Za-z_$][\w$]*$/.test(name));
  }

  get #checker(): ts.TypeChecker {
    return this.#source.getProject().getTypeChecker().compilerObject;
  }

  #isForeign(type: ts.Type, depth: number): boolean {
    const checker = this.#checker;
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive))
      return true;
    if (type.isUnionOrIntersection()) return type.types.some((member) => this.#isForeign(member, depth));
    if (!(type.flags & ts.TypeFlags.Object)) return false;
    const declaration = type.getSymbol()?.declarations?.[0];
    if (declaration && isDeclaredByRddc(declaration)) return false;
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return true;
    const isDeclared = declaration?.getSourceFile().isDeclarationFile ?? false;
    if (declaration && ts.isClassLike(declaration)) return isDeclared;
    const isContainer = checker.isTupleType(type) || isDataType(type);
    const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const parts = isContainer
      ? isReference
        ? checker.getTypeArguments(type as ts.TypeReference).filter((part) => !part.isTypeParameter())
        : []
      : [
          ...type.getProperties().map((each) => checker.getTypeOfSymbol(each)),
          ...checker.getIndexInfosOfType(type).map((each) => each.type),
        ];
    return depth > 0 && parts.some((part) => this.#isForeign(part, depth - 1));
  }

  #symbolOf(name: ts.Node): ts.Symbol | undefined {
    const original = this.#original(name);
    return original && this.#checker.getSymbolAtLocation(original);
  }

  #originalExpression(node: ts.Node): ts.Node | undefined {
    if (ts.isPropertyAccessExpression(node)) return this.#original(node.name)?.parent;
    if (ts.isElementAccessExpression(node))
      return ts.findAncestor(this.#originalExpression(node.expression)?.parent, ts.isElementAccessExpression);
    if (!ts.isCallOrNewExpression(node)) return this.#original(node);
    return ts.findAncestor(this.#originalExpression(node.expression)?.parent, ts.isCallOrNewExpression);
  }

  #original(name: ts.Node): ts.Node | undefined {
    const offset = this.#originalOffset(name.getStart());
    if (offset === undefined) return undefined;
    let node: ts.Node = this.#source.compilerNode;
    for (
      let child: ts.Node | undefined = node;
      child;
      child = ts.forEachChild(node, (each) => (offset < each.end ? each : undefined))
    ) {
      node = child;
    }
    return ts.isMemberName(node) && ts.isMemberName(name) && node.text === name.text ? node : undefined;
  }
}

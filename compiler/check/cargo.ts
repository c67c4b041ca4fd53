// What a capture puts on the wire: the part of the variable that the task reaches, and what its type says is inside.
import { ts } from "ts-morph";
import { isDeclaredByRddc } from "../find/rddc-types.js";
import type { Shipment } from "../find/shipments.js";
import type { Analysis } from "./analysis.js";
import { builtinName } from "./builtins.js";
import { resolveCallee } from "./flow/calls.js";
import type { Capture } from "./flow/effects.js";
import { functionsIn } from "./flow/values.js";
import { remember } from "./memo.js";
import { isInProject } from "./names.js";
import { accessOn, ANY_KEY, callOf, keyOfAccess, thisUses, writerOf } from "./syntax.js";

export interface Cargo {
  /** The capture and each property access on it, up to the one whose value is shipped. */
  readonly chain: readonly ts.Node[];
  /** Whether all that the last of them holds is sure to go along. */
  readonly isWhole: boolean;
}

export function cargoOf({ node, frame }: Capture): Cargo {
  const chain = [node];
  for (let access = accessOn(node); access && keyOfAccess(access) !== ANY_KEY; access = accessOn(access)) {
    const member = ts.isPropertyAccessExpression(access) ? frame.flow.names.declarationOf(access.name) : undefined;
    // What is behind a handle of rddc's doesn't travel with the task.
    if (member && isDeclaredByRddc(member)) return { chain, isWhole: false };
    const call = callOf(access);
    if (call) {
      const { functions, builtin } = resolveCallee(call, frame);
      return {
        chain,
        isWhole: builtin !== undefined || functionsIn(functions).some((site) => needsReceiver(site.node)),
      };
    }
    if (member && ts.isGetAccessor(member) && isInProject(member)) return { chain, isWhole: true };
    if (writerOf(access)) return { chain, isWhole: false };
    chain.push(access);
  }
  return { chain, isWhole: !isDestructured(chain[chain.length - 1]) };
}

/** `const { a, b } = x` takes only those two. */
function isDestructured({ parent }: ts.Node): boolean {
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return false;
  return parent.name.elements.every((element) => !element.dotDotDotToken);
}

function needsReceiver(fn: ts.Node): boolean {
  return !ts.isArrowFunction(fn) && thisUses(fn).length > 0;
}

/** Something found inside a value. */
export interface Content<Kind> {
  readonly kind: Kind;
  /** The way to it, as in `.pool[…]`. */
  readonly path: string;
}

/** Types that are nested deeper are not looked into. */
const MAX_DEPTH = 4;

/** Finds, by type, what a value is sure to be or to hold. */
export class ContentSearch<Kind> {
  private readonly found = new Map<ts.Type, Content<Kind> | undefined>();
  private registered: ReadonlySet<ts.Node | undefined> | undefined;

  constructor(
    private readonly analysis: Analysis,
    private readonly classify: (type: ts.Type) => Kind | undefined,
  ) {}

  in(type: ts.Type): Content<Kind> | undefined {
    return remember(this.found, type, () => this.search(type, MAX_DEPTH));
  }

  private search(type: ts.Type, depth: number): Content<Kind> | undefined {
    const constraint = type.isTypeParameter() ? this.analysis.checker.getBaseConstraintOfType(type) : undefined;
    if (constraint) return this.search(constraint, depth);
    if (type.isUnion()) {
      const contents = type.types.map((member) => this.search(member, depth));
      return contents.every(Boolean) ? contents[0] : undefined;
    }
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || this.isRegistered(type)) return undefined;
    const kind = this.classify(type);
    if (kind !== undefined) return { kind, path: "" };
    for (const [step, part] of depth > 0 ? this.partsOf(type) : []) {
      const content = this.search(part, depth - 1);
      if (content) return { kind: content.kind, path: step + content.path };
    }
    return undefined;
  }

  private partsOf(type: ts.Type): (readonly [string, ts.Type])[] {
    const { checker } = this.analysis;
    const isCollection = /^(Array|Map|Set)\./.test(builtinName(type.getProperty("forEach")) ?? "");
    if (isCollection) return checker.getTypeArguments(type as ts.TypeReference).map((item) => ["[…]", item]);
    const declaration = type.getSymbol()?.declarations?.[0];
    const isCode = type.getCallSignatures().length > 0 || type.getProperty("prototype") !== undefined;
    if (!declaration || !isInProject(declaration) || isCode) return [];
    return type
      .getProperties()
      .filter(({ flags }) => flags & ts.SymbolFlags.Property && !(flags & ts.SymbolFlags.Optional))
      .filter(({ valueDeclaration }) => !valueDeclaration || !isUnset(valueDeclaration))
      .map((property) => [`.${property.name}`, checker.getTypeOfSymbol(property)]);
  }

  /** A class with a codec of its own decides what travels. */
  private isRegistered(type: ts.Type): boolean {
    const { names, checker } = this.analysis;
    this.registered ??= new Set(
      names
        .methodCalls("registerClass")
        .flatMap((call) => call.arguments.slice(0, 1))
        .flatMap((argument) => checker.getTypeAtLocation(argument).getConstructSignatures())
        .flatMap((signature) => signature.getReturnType().getSymbol()?.declarations ?? []),
    );
    return this.registered.has(type.getSymbol()?.declarations?.[0]);
  }
}

/** `socket!: Socket` or `let socket: Socket`, which a task may be the first to set. */
export function isUnset(declaration: ts.Node): boolean {
  if (ts.isPropertyDeclaration(declaration)) return declaration.exclamationToken !== undefined;
  const isBare = ts.isVariableDeclaration(declaration) && !declaration.initializer;
  return isBare && ts.isVariableStatement(declaration.parent.parent);
}

/** The data that `sc.broadcast`, `sc.parallelize` and their kin are given. Only an array's elements are sure to go. */
export function* shippedData({
  shipments,
  checker,
}: Analysis): Iterable<{ node: ts.Node; type: ts.Type; shipment: Shipment }> {
  for (const shipment of shipments) {
    for (const { node, role } of shipment.shipped) {
      if (role !== "data") continue;
      const type = checker.getTypeAtLocation(node);
      if (shipment.method !== "parallelize" || checker.isArrayLikeType(type)) yield { node, type, shipment };
    }
  }
}

/** The type that `node` has wherever it is read, not the one that a test in the task narrows it to. */
export function declaredType(node: ts.Node, checker: ts.TypeChecker): ts.Type {
  const symbol = checker.getSymbolAtLocation(node);
  const declared =
    symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property) && checker.getTypeOfSymbol(symbol);
  return declared && declared.isUnion() ? declared : checker.getTypeAtLocation(node);
}

import { ts } from "ts-morph";
import { isRddcSymbol, rddcClassOf, type RddcClass } from "../../find/rddc-types.js";
import { builtinName } from "../builtins.js";
import { isInProject } from "../names.js";
import { ANY_KEY, isAccess, isFunction, scopeOf, splitAccess } from "../syntax.js";
import { callValue } from "./calls.js";
import { staticMember } from "./classes.js";
import { callableValue, evaluate } from "./evaluate.js";
import { enclosingFrame, type Frame, type Place } from "./frames.js";
import { apiClassAt } from "./untyped.js";
import { extendOrigin, NOTHING, objectAt, withOrigin, withoutOrigin, type Ref, type Value } from "./values.js";

/** What `value` holds under `key`. `place` is the access, or the element of a pattern, that reads it. */
export function readProperty(value: Value, key: string, place: Place): Value {
  const handle = key === "value" && place.frame.inTask ? handleRead(place) : undefined;
  if (handle === "Broadcast") return broadcastValue(value, place);
  if (handle === "Accumulator" || handle === "AccumulatorV2") return NOTHING;
  const declaredGetter = declaredAccessors(key, place).filter(isGetter);
  if (value.length === 0) return callValue(declaredGetter, { receiver: NOTHING, args: [] }, place);
  return value.flatMap((ref) => {
    const found = memberOf(ref, key);
    const getters = found.length > 0 ? found.filter(isGetter) : declaredGetter;
    if (getters.length > 0) return callValue(getters, { receiver: asReceiver([ref], place), args: [] }, place);
    // The `value` that remains is perExecutor's, which is the worker's own.
    if (!ref.origin || (key === "value" && isRddcMember(place))) return found;
    return withOrigin(found, extendOrigin(ref.origin, key));
  });
}

/** The members that the code that made `ref` gave it under `key`. */
function memberOf({ site }: Ref, key: string): Value {
  if (site?.kind === "object") return site.read(key);
  return site?.kind === "class" ? staticMember(site, key) : NOTHING;
}

/** `value` as its own methods see it. An accumulator or a partitioner is free to change its own fields. */
export function asReceiver(value: Value, place: Place): Value {
  const { checker } = place.frame.flow;
  const isFree = (node: ts.Node | undefined): boolean => {
    const kind = node && rddcClassOf(checker.getTypeAtLocation(node), checker);
    return kind === "AccumulatorV2" || kind === "Partitioner";
  };
  return value.flatMap((ref) =>
    ref.origin && (isFree(ownerNode(place.node)) || isFree(ref.site?.node)) ? withoutOrigin([ref]) : [ref],
  );
}

/** The getter and setter that the type read at `place` declares for `key`. */
export function declaredAccessors(key: string, { node, frame }: Place): Value {
  if (!frame.flow.names.isAccessorName(key)) return NOTHING;
  const declarations = propertySymbol(node, key, frame.flow.checker)?.declarations ?? [];
  return declarations.filter(ts.isAccessor).flatMap((accessor) => declaredFunction(accessor, frame));
}

/** A function that only a type names, if it is sure which variables it sees. */
export function declaredFunction(declaration: ts.Node, from: Frame): Value {
  if (!isFunction(declaration) || !isInProject(declaration)) return NOTHING;
  const scope = scopeOf(declaration);
  const home = ts.isSourceFile(scope) ? from.flow.open(scope) : enclosingFrame(scope, from);
  return home ? callableValue(declaration, home) : NOTHING;
}

/** The expression or pattern whose property `node` reads. */
function ownerNode(node: ts.Node): ts.Node | undefined {
  if (isAccess(node)) return node.expression;
  if (ts.isCallExpression(node)) return ownerNode(node.expression);
  return ts.isBindingElement(node) ? node.parent : undefined;
}

/** The elements that a loop over `expression` meets. */
export function iterate(expression: ts.Expression, frame: Frame): Value {
  const place = { node: expression, frame };
  const value = evaluate(expression, frame);
  if (value.length === 0) return NOTHING;
  const elements = value.flatMap((ref) => {
    const iterators = memberOf(ref, "Symbol.iterator").filter(({ site }) => site && ts.isMethodDeclaration(site.node));
    const iterated = iterators.length > 0 ? callValue(iterators, { receiver: [ref], args: [] }, place) : [ref];
    return elementsOf(iterated, place);
  });
  const isMap = builtinName(frame.flow.checker.getTypeAtLocation(expression).getProperty("get")) === "Map.get";
  return isMap ? entryOf(elements, place) : elements;
}

/** The elements of an array or set, or the values of a map. */
export function elementsOf(value: Value, place: Place): Value {
  return readProperty(value, ANY_KEY, place);
}

/** A fresh `[key, value]` pair. */
export function entryOf(value: Value, { node, frame }: Place): Value {
  return value.length === 0
    ? NOTHING
    : objectAt(node, frame, (key) => (key === "1" || key === ANY_KEY ? value : NOTHING));
}

function isGetter({ site }: Ref): boolean {
  return site?.kind === "function" && ts.isGetAccessor(site.node);
}

function propertySymbol(node: ts.Node, key: string, checker: ts.TypeChecker): ts.Symbol | undefined {
  if (ts.isPropertyAccessExpression(node)) return checker.getSymbolAtLocation(node.name);
  const owner = ownerNode(node);
  return owner && checker.getTypeAtLocation(owner).getProperty(key);
}

function isRddcMember({ node, frame }: Place): boolean {
  return isRddcSymbol(propertySymbol(node, "value", frame.flow.checker));
}

/** The rddc class whose property is read at `place`. */
export function handleRead({ node, frame }: Place): RddcClass | undefined {
  const owner = ownerNode(node);
  return owner && apiClassAt(owner, frame.flow);
}

function broadcastValue(handle: Value, { node }: Place): Value {
  const named = isAccess(node) ? splitAccess(node.expression).root : node;
  const reached = handle.find((ref) => ref.origin)?.origin ?? { holder: named, path: [], use: node };
  const contents = handle.flatMap((ref) => memberOf(ref, "value"));
  return withOrigin(contents, { ...reached, owner: "broadcast" });
}

// A shape's key spells it out in full, as in `[s,{"id":n,"tags":*s}]`. Blocks store the key, so its grammar is fixed.
import type { Shape, Wrapper } from "./types.js";

export const NUMBER: Shape = { kind: "number", key: "n" };
export const BOOLEAN: Shape = { kind: "boolean", key: "b" };
export const STRING: Shape = { kind: "string", key: "s" };
export const PACKED: Shape = { kind: "packed", key: "p" };
/** The item of an optional column that has held only null and undefined. No value fits it; its rows are blank. */
export const VACANT: Shape = { kind: "boolean", key: "v" };

const LEAVES = [NUMBER, BOOLEAN, STRING, PACKED, VACANT];
const interned = new Map<string, Shape>(LEAVES.map((leaf) => [leaf.key, leaf]));

function intern(shape: Shape): Shape {
  const known = interned.get(shape.key);
  if (known) return known;
  interned.set(shape.key, shape);
  return shape;
}

export function tupleShape(items: readonly Shape[]): Shape {
  return intern({ kind: "tuple", key: `[${items.map((item) => item.key).join()}]`, items: [...items] });
}

export function recordShape(names: readonly string[], items: readonly Shape[]): Shape {
  const fields = names.map((name, i) => `${JSON.stringify(name)}:${items[i].key}`);
  return intern({ kind: "record", key: `{${fields.join()}}`, names: [...names], items: [...items] });
}

export function listShape(item: Shape): Shape {
  return intern({ kind: "list", key: `*${item.key}`, item });
}

export function optionalShape(item: Shape): Shape {
  return intern({ kind: "optional", key: `?${item.key}`, item });
}

export function wrappedShape(wrapper: Wrapper, item: Shape): Shape {
  return intern({ kind: "wrapped", key: `${JSON.stringify(wrapper)}${item.key}`, wrapper, item });
}

/** The shapes of a column's direct parts. */
export function childShapes(shape: Shape): readonly Shape[] {
  if ("items" in shape) return shape.items;
  return "item" in shape ? [shape.item] : [];
}

/** A shape that holds every value of both. Each step moves towards PACKED, so a column's shape soon settles. */
export function widen(a: Shape, b: Shape): Shape {
  if (a === b || b === VACANT) return a;
  if (a === VACANT) return b;
  if (a.kind === "optional" || b.kind === "optional") {
    const item = widen(a.kind === "optional" ? a.item : a, b.kind === "optional" ? b.item : b);
    return item === PACKED ? PACKED : optionalShape(item);
  }
  if (a.kind === "tuple" && b.kind === "tuple" && a.items.length === b.items.length) {
    return tupleShape(widenEach(a.items, b.items));
  }
  if (isArrayShape(a) && isArrayShape(b)) return listOf([...childShapes(a), ...childShapes(b)]);
  if (a.kind === "record" && b.kind === "record" && sameNames(a.names, b.names)) {
    return recordShape(a.names, widenEach(a.items, b.items));
  }
  if (a.kind === "wrapped" && b.kind === "wrapped" && a.wrapper === b.wrapper) {
    const item = widen(a.item, b.item);
    return item === PACKED ? PACKED : wrappedShape(a.wrapper, item);
  }
  return PACKED;
}

/** The shape for arrays of any length with such items. One packed array is smaller than a list of packed items. */
export function listOf(items: readonly Shape[]): Shape {
  const item = items.reduce(widen, VACANT);
  return item === PACKED ? PACKED : listShape(item);
}

function widenEach(a: readonly Shape[], b: readonly Shape[]): Shape[] {
  return a.map((item, i) => widen(item, b[i]));
}

function isArrayShape(shape: Shape): boolean {
  return shape.kind === "tuple" || shape.kind === "list";
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, i) => name === b[i]);
}

/** The shape with this key. Throws a SyntaxError if it is not one. */
export function parseShape(key: string): Shape {
  const known = interned.get(key);
  if (known) return known;

  const tokens = key.match(/"(?:[^"\\]|\\.)*"|[^:,]/gs) ?? [];
  let at = 0;
  const parseUntil = (closer: string, parseOne: () => Shape): Shape[] => {
    const items: Shape[] = [];
    while (tokens[at] !== closer) items.push(parseOne());
    at++;
    return items;
  };
  const parse = (): Shape => {
    const token = tokens[at++] ?? "";
    if (token === "*") return listShape(parse());
    if (token === "?") return optionalShape(parse());
    if (token === "[") return tupleShape(parseUntil("]", parse));
    if (token === "{") {
      const names: string[] = [];
      const items = parseUntil("}", () => {
        names.push(String(JSON.parse(tokens[at++])));
        return parse();
      });
      return recordShape(names, items);
    }
    if (/^"(Date|BigInt|Float64Array|class .*)"$/s.test(token))
      return wrappedShape(JSON.parse(token) as Wrapper, parse());
    const leaf = LEAVES.find((shape) => shape.key === token);
    if (!leaf) throw new SyntaxError(`Not a shape: ${key}`);
    return leaf;
  };
  const shape = parse();
  if (shape.key !== key) throw new SyntaxError(`Not a shape: ${key}`);
  return shape;
}

/** Remembers what `make` gives for each shape: generated code, mostly. */
export function perShape<T>(make: (shape: Shape) => T): (shape: Shape) => T {
  const made = new WeakMap<Shape, T>();
  return (shape) => {
    let result = made.get(shape);
    if (result === undefined) made.set(shape, (result = make(shape)));
    return result;
  };
}

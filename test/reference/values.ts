// Copying, key equality and the natural order, as docs/values.md states them.

export const registeredClasses = new Map<object, { encode(value: any): unknown; decode(data: any): unknown }>();

/** A deep copy that keeps prototypes and shared references. */
export function copy<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const prototype = Object.getPrototypeOf(value);
  const codec = registeredClasses.get(prototype);
  const result = codec
    ? codec.decode(copy(codec.encode(value), copies))
    : Object.setPrototypeOf(shell(value), prototype);
  copies.set(value, result);
  if (codec || ArrayBuffer.isView(value)) return result;

  if (value instanceof Map) for (const [k, v] of value) result.set(copy(k, copies), copy(v, copies));
  if (value instanceof Set) for (const item of value) result.add(copy(item, copies));
  for (const key of Reflect.ownKeys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if ("value" in property) property.value = copy(property.value, copies);
    else if (key === "stack") Object.assign(result, { stack: (value as { stack?: string }).stack });
    if (key !== "stack" || "value" in property) Object.defineProperty(result, key, property);
  }
  return result;
}

function shell(value: object): object {
  if (Array.isArray(value)) return [];
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Error) return new Error();
  if (value instanceof URL) return new URL(value.href);
  if (value instanceof URLSearchParams) return new URLSearchParams(value);
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
    return Object.getPrototypeOf(Int8Array.prototype).slice.call(value);
  }
  const cloned = [Date, RegExp, ArrayBuffer, DataView, Number, String, Boolean, BigInt];
  return cloned.some((type) => value instanceof type) ? structuredClone(value) : {};
}

/** A key's place among the kinds, and what decides within its kind: a primitive, or a list of keys. */
function describe(key: any): [rank: number, content: any] {
  if (key === undefined) return [0, 0];
  if (key === null) return [1, 0];
  if (typeof key === "boolean") return [2, Number(key)];
  if (typeof key === "number" || typeof key === "bigint") return [3, key];
  if (typeof key === "string") return [4, key];
  if (typeof key !== "object") throw new TypeError(`A ${typeof key} cannot be a key`);
  if (key instanceof Date) return [5, key.getTime()];
  if (key instanceof Uint8Array) return [6, [...key]];
  if (Array.isArray(key)) return [7, Array.from(key)];
  const prototype = Object.getPrototypeOf(key);
  if (prototype !== null && prototype !== Object.prototype) return [9, [key.constructor.name, instanceContent(key)]];
  const names = Object.keys(key).sort();
  return [8, [names, names.map((name) => key[name])]];
}

function instanceContent(key: any): unknown {
  const codec = registeredClasses.get(Object.getPrototypeOf(key));
  if (codec) return codec.encode(key);
  if (key instanceof Map || key instanceof Set) return [...key].sort(compare);
  if (key instanceof RegExp || key instanceof URL || key instanceof URLSearchParams) return String(key);
  if (key instanceof Error) return [key.name, key.message, { ...key }];
  if (ArrayBuffer.isView(key)) return Array.from(key as Float64Array);
  return typeof key.valueOf() === "object" ? { ...key } : key.valueOf();
}

export function compare(a: unknown, b: unknown): number {
  const [[rankA, x], [rankB, y]] = [describe(a), describe(b)];
  if (rankA !== rankB) return Math.sign(rankA - rankB);
  if (Array.isArray(x)) {
    for (let i = 0; i < x.length && i < y.length; i++) {
      const order = compare(x[i], y[i]);
      if (order !== 0) return order;
    }
    return Math.sign(x.length - y.length);
  }
  if (Number.isNaN(x) || Number.isNaN(y)) return Number(Number.isNaN(x)) - Number(Number.isNaN(y));
  if (x < y) return -1;
  if (x > y) return 1;
  return Number(typeof x === "bigint") - Number(typeof y === "bigint");
}

/** The same text for equal keys, and for no others. */
export function keyText(key: unknown): string {
  const [rank, content] = describe(key);
  if (Array.isArray(content)) return `${rank}[${content.map(keyText).join()}]`;
  return `${rank}${typeof content}${JSON.stringify(String(content))}`;
}

/** In order of first appearance. */
export function groupPairs<K, V>(pairs: Iterable<readonly [K, V]>): [K, V[]][] {
  const groups = new Map<string, [K, V[]]>();
  for (const [key, value] of pairs) {
    const text = keyText(key);
    if (!groups.has(text)) groups.set(text, [key, []]);
    groups.get(text)![1].push(value);
  }
  return [...groups.values()];
}

/** A Map whose `get` and `has` compare by value. Of equal keys, the last one's value counts. */
export function mapByValue<K, V>(pairs: Iterable<readonly [K, V]>): Map<K, V> {
  const map = new Map(groupPairs(pairs).map(([key, values]) => [key, values.at(-1)!]));
  const find = (key: K) => [...map].find(([other]) => compare(key, other) === 0);
  return Object.defineProperties(map, {
    get: { value: (key: K) => find(key)?.[1] },
    has: { value: (key: K) => find(key) !== undefined },
  });
}

/** Slice i of n runs from floor(i·length/n) to floor((i+1)·length/n). */
export function slices<T>(items: readonly T[], count: number): T[][] {
  const edge = (i: number) => Math.floor((i * items.length) / count);
  return Array.from({ length: count }, (_, i) => items.slice(edge(i), edge(i + 1)));
}

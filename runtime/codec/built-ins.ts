// The built-in types that travel, and how to reach the state that is not in their properties.
import { isDeepStrictEqual, types } from "node:util";
import { RddcError, TaskError } from "../errors.js";
import { ValueMap } from "../keys/value-map.js";

export interface BuiltIn<T extends object = object> {
  /** Stored, so it never changes. */
  readonly name: string;
  readonly prototype: object;
  /** Its state is a range of an ArrayBuffer, so its arguments are a buffer, an offset and a length in bytes. */
  readonly binary?: { readonly alignment: number };
  /** The primitives from which `create` makes it. */
  args?(value: T): readonly unknown[];
  create(...args: never[]): T;
  /** The values that it holds, which `fill` puts back. */
  entries?(value: T): unknown[];
  fill?(value: T, entries: readonly unknown[]): void;
  /** How the path to one of the entries goes on. */
  step?(entries: readonly unknown[], index: number): string;
  /** Its own properties, but for those that `create` makes. Default: all. */
  keys?(value: T): (string | symbol)[];
}

const builtIn = <T extends object>(type: BuiltIn<T>): BuiltIn => type;

export const PLAIN_OBJECT: BuiltIn = { name: "Object", prototype: Object.prototype, create: () => ({}) };

/** For arrays with holes or named properties, and subclasses. Their items travel as properties. */
const ARRAY = builtIn<unknown[]>({
  name: "Array",
  prototype: Array.prototype,
  args: (array) => [array.length],
  create: (length: number) => new Array<unknown>(length),
  keys: (array) => Reflect.ownKeys(array).filter((key) => key !== "length"),
});

function mapType(name: string, create: () => Map<unknown, unknown>, hidden: readonly unknown[] = []): BuiltIn {
  const set = (hidden.length > 0 ? ValueMap : Map).prototype.set;
  return builtIn<Map<unknown, unknown>>({
    name,
    prototype: Map.prototype,
    create,
    entries(map) {
      const entries: unknown[] = [];
      Map.prototype.forEach.call(map, (value, key) => entries.push(key, value));
      return entries;
    },
    fill(map, entries) {
      for (let i = 0; i < entries.length; i += 2) set.call(map, entries[i], entries[i + 1]);
    },
    step(entries, index) {
      if (index % 2 === 0) return `.keys()[${index / 2}]`;
      const key = entries[index - 1];
      if (typeof key === "string") return `.get(${JSON.stringify(key)})`;
      return typeof key === "number" ? `.get(${key})` : `.values()[${(index - 1) / 2}]`;
    },
    keys: (map) => Reflect.ownKeys(map).filter((key) => !hidden.includes(key)),
  });
}

const VALUE_MAP = mapType("ValueMap", () => new ValueMap(), Reflect.ownKeys(new ValueMap()));

const SET = builtIn<Set<unknown>>({
  name: "Set",
  prototype: Set.prototype,
  create: () => new Set(),
  entries: (set) => [...Set.prototype.values.call(set)],
  fill: (set, entries) => entries.forEach((entry) => Set.prototype.add.call(set, entry)),
  step: (_entries, index) => `.values()[${index}]`,
});

const DATE = builtIn<Date>({
  name: "Date",
  prototype: Date.prototype,
  args: (date) => [Date.prototype.getTime.call(date)],
  create: (time: number) => new Date(time),
});

const REG_EXP = builtIn<RegExp>({
  name: "RegExp",
  prototype: RegExp.prototype,
  args: (pattern) => [pattern.source, pattern.flags, Number(pattern.lastIndex)],
  create: (source: string, flags: string, lastIndex: number) => Object.assign(new RegExp(source, flags), { lastIndex }),
  keys: (pattern) => Reflect.ownKeys(pattern).filter((key) => key !== "lastIndex"),
});

function textType(name: string, type: typeof URL | typeof URLSearchParams): BuiltIn {
  return {
    name,
    prototype: type.prototype,
    args: (value) => [type.prototype.toString.call(value)],
    create: (text: string) => new type(text),
  };
}

function boxType(type: { name: string; prototype: { valueOf(): unknown } }): BuiltIn {
  return {
    name: type.name,
    prototype: type.prototype,
    args: (box) => [type.prototype.valueOf.call(box)],
    create: (primitive: unknown) => Object(primitive) as object,
    // A boxed string starts with its indexes and its length.
    keys: (box) => Reflect.ownKeys(box).filter((key) => !Object.hasOwn(Object(type.prototype.valueOf.call(box)), key)),
  };
}

function errorType(name: string, prototype: object): BuiltIn {
  return {
    name,
    prototype,
    create() {
      const error = new Error();
      delete error.stack;
      return Object.setPrototypeOf(error, prototype) as object;
    },
    keys: (error) => Reflect.ownKeys(error).filter((key) => !isNodeErrorMark(error, key)),
  };
}

/** Node 20 marks its own errors with a private symbol, and gives each a `toString`. */
function isNodeErrorMark(error: object, key: string | symbol): boolean {
  return (typeof key === "symbol" || key === "toString") && isNodeError(error);
}

export function isNodeError(value: object): boolean {
  return value instanceof Error && "code" in value && /^(ERR|HPE)_/.test(String(value.code)) && isBuiltIn(value);
}

function isBuiltIn(error: Error): boolean {
  return BY_PROTOTYPE.has(error.constructor.prototype as object);
}

type MakeView = (buffer: ArrayBuffer, byteOffset: number, byteLength: number) => ArrayBufferView;

function viewType(name: string, prototype: object, alignment: number, create: MakeView): BuiltIn {
  return builtIn<ArrayBufferView>({
    name,
    prototype,
    binary: { alignment },
    create,
    keys(view) {
      // Listing the keys makes a string of each index. Comparing with a bare view shows whether there is a need.
      if (isDeepStrictEqual(view, create(view.buffer as ArrayBuffer, view.byteOffset, view.byteLength))) return [];
      return Reflect.ownKeys(view).slice(view instanceof DataView ? 0 : view.byteLength / alignment);
    },
  });
}

interface TypedArrayType {
  readonly name: string;
  readonly prototype: object;
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): ArrayBufferView;
}

function typedArrayType(type: TypedArrayType): BuiltIn {
  const size = type.BYTES_PER_ELEMENT;
  return viewType(type.name, type.prototype, size, (buffer, offset, bytes) => new type(buffer, offset, bytes / size));
}

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array];
const OTHER_ARRAYS = [Float32Array, Float64Array, BigInt64Array, BigUint64Array];
/** Node 24 has it. */
const FLOAT16_ARRAY = Reflect.get(globalThis, "Float16Array") as TypedArrayType | undefined;
const ERRORS = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];

const BUILT_INS: readonly BuiltIn[] = [
  PLAIN_OBJECT,
  ARRAY,
  mapType("Map", () => new Map()),
  SET,
  DATE,
  REG_EXP,
  textType("URL", URL),
  textType("URLSearchParams", URLSearchParams),
  ...[Number, String, Boolean, BigInt].map(boxType),
  ...ERRORS.map((type) => errorType(type.name, type.prototype)),
  errorType("RddcError", RddcError.prototype),
  errorType("TaskError", TaskError.prototype),
  ...[...INTEGER_ARRAYS, ...OTHER_ARRAYS, ...(FLOAT16_ARRAY ? [FLOAT16_ARRAY] : [])].map(typedArrayType),
  viewType("Buffer", Buffer.prototype as object, 1, (buffer, offset, length) => Buffer.from(buffer, offset, length)),
  viewType("DataView", DataView.prototype, 1, (buffer, offset, length) => new DataView(buffer, offset, length)),
  {
    name: "ArrayBuffer",
    prototype: ArrayBuffer.prototype,
    binary: { alignment: 1 },
    create: (buffer: object) => buffer,
  },
];

const BY_PROTOTYPE = new Map(BUILT_INS.map((type) => [type.prototype, type]));
const BY_NAME = new Map([...BUILT_INS, VALUE_MAP].map((type) => [type.name, type]));

/** A subclass of one of these has state that cannot be read. */
const OPAQUE = new Set<object>(
  [Promise, WeakMap, WeakSet, WeakRef, FinalizationRegistry, SharedArrayBuffer, Function, Symbol].map(
    (type) => type.prototype as object,
  ),
);

/** Fake timers put a subclass in the place of the global `Date`. Its instances stand for plain dates. */
export function isFakeDate(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (!types.isDate(value) || prototype === DATE.prototype) return false;
  return (
    prototype === Date.prototype ||
    (Object.hasOwn(value, "constructor") && value.constructor.prototype === DATE.prototype)
  );
}

export function builtInNamed(name: string): BuiltIn | undefined {
  return BY_NAME.get(name);
}

/** The nearest built-in type that the object inherits from, or undefined if that one cannot travel. */
export function builtInOf(value: object): BuiltIn | undefined {
  if (value instanceof ValueMap) return VALUE_MAP;
  for (let link = Object.getPrototypeOf(value) as object | null; link; link = Object.getPrototypeOf(link) as object) {
    const type = BY_PROTOTYPE.get(link);
    if (type || OPAQUE.has(link)) return type;
  }
  return PLAIN_OBJECT;
}

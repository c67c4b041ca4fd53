// What the fuser knows of a value while it writes the loop. Most of these never exist when the loop runs.
import type { FunctionDefinition, Primitive } from "./template.js";

/** No operator throws on a "primitive", or runs code: it is neither a symbol nor a bigint. */
export type ScalarType = "number" | "string" | "boolean" | "primitive" | "unknown";

export interface Constant {
  readonly kind: "constant";
  readonly value: Primitive;
}

/** A real value. */
export interface Code {
  readonly kind: "code";
  readonly type: ScalarType;
  /** A name that never changes its value; or an expression, written only where it is needed, that cannot fail. */
  readonly source: string | (() => string);
  /** An expression with a name is kept in a constant of that name. */
  readonly name?: string;
  /** Expressions with one key are the same, and are kept in a constant too: under `hint`, if they have no name. */
  readonly key?: string;
  readonly hint?: string;
  /** What it held when the loop was written. Unless that is `certain`, a guard must confirm it. */
  readonly seen?: { readonly value: unknown; readonly certain: boolean };
  /** For a result of `indexOf`: the same place counted in bytes. */
  readonly place?: Place;
}

export type Scalar = Constant | Code;

export interface Place {
  readonly text: Text;
  /** Where the match starts in the buffer, or -1. */
  readonly match: Code;
  /** How far past that the place is, which is at most `width`, the length of the match. */
  readonly offset: number;
  readonly width: number;
}

/** A string that is still a range of UTF-8 bytes. */
export interface Text {
  readonly kind: "text";
  /** Shared by the copies that differ only in name. */
  readonly id: number;
  /** The name of a `Utf8Buffer`. */
  readonly buffer: string;
  readonly start: Scalar;
  readonly end: Scalar;
  readonly name?: string;
  /** The text that this is a part of. */
  readonly within?: Text;
  /** For a whole line: the first batch of lines, from which to guess what they are like. */
  readonly sample?: Buffer;
  /** For a whole line: asks the scan that finds line ends to find this byte too. It serves only one. */
  readonly marksFor?: (delimiter: number) => Marks | undefined;
}

/** `marks[first]` is the byte before a line, `marks[last]` its end, and those between are its delimiters. */
export interface Marks {
  readonly marks: string;
  readonly first: string;
  readonly last: string;
}

/** Strings that have been added together, but not copied. */
export interface Rope {
  readonly kind: "rope";
  readonly parts: readonly (Text | Constant | Digits | Joined)[];
}

/** Texts with a separator between them. */
export interface Joined {
  readonly kind: "joined";
  readonly texts: Sequence;
  readonly separator: string;
}

/** A number as `String` would write it, or as `toFixed` would. */
export interface Digits {
  readonly kind: "digits";
  readonly number: Code;
  readonly decimals?: number;
}

/** An array, plain object, instance or Date that has not been allocated. Its `Contents` depend on the path taken. */
export interface Virtual {
  readonly kind: "virtual";
  name?: string;
}

export interface Tuple {
  readonly kind: "tuple";
  readonly items: readonly Value[];
}

export interface PlainRecord {
  readonly kind: "record";
  readonly names: readonly string[];
  readonly items: readonly Value[];
}

/** A record that has some of its properties only where a condition holds. Elsewhere their items are undefined. */
export interface SparseRecord {
  readonly kind: "sparse";
  readonly names: readonly string[];
  readonly items: readonly Value[];
  readonly conditions: readonly (string | undefined)[];
}

/** Of one of the project's classes. Assigning its fields in order, to an empty object, would make it. */
export interface Instance {
  readonly kind: "instance";
  readonly prototype: object;
  readonly names: readonly string[];
  readonly items: readonly Value[];
}

/** An array whose length is not known, and whose elements are computed when they are asked for. */
export interface Sequence {
  readonly kind: "sequence";
  /** Positions, counting those that a filter will skip. */
  readonly count: Scalar;
  /** Calls `skip`, in a branch, for a position that was filtered out. It needs no guard. */
  element(position: Scalar, skip: () => void): Value;
  readonly filtered: boolean;
  /** Each reading would make a new object, so the elements may be read only once. */
  readonly holdsObjects: boolean;
  /** The text that the elements are parts of. */
  readonly text?: Text;
}

export interface VirtualDate {
  readonly kind: "date";
  readonly time: Scalar;
}

/** A value of unknown form, which is made as soon as anything looks at it. */
export interface Deferred {
  readonly kind: "deferred";
  make(): string;
}

/** It is `Code` once the object has had to be made. */
export type Contents = Tuple | PlainRecord | SparseRecord | Instance | Sequence | VirtualDate | Deferred | Code;

export interface Variable {
  readonly name: string;
  readonly mutable: boolean;
  /** Rises in order of declaration. */
  readonly serial: number;
}

export interface Scope {
  readonly variables: ReadonlyMap<string, Variable>;
  readonly parent?: Scope;
  readonly captures: Readonly<Record<string, unknown>>;
  readonly file: string;
}

/** A function written inside an inlined one. It can be called, and nothing else. */
export interface Closure {
  readonly kind: "closure";
  readonly definition: FunctionDefinition;
  readonly scope: Scope;
}

/** Serves as an argument of a string method, and nothing else. */
export interface RegexLiteral {
  readonly kind: "regex";
  readonly value: RegExp;
}

/** An argument that most callbacks ignore, and that the loop could not supply. */
export interface Unavailable {
  readonly kind: "unavailable";
}

export type Value = Scalar | Text | Rope | Virtual | Closure | RegexLiteral | Unavailable;
/** A value as it stands on the current path. */
export type View = Exclude<Value | Contents, Virtual | Deferred>;

export const UNDEFINED: Constant = { kind: "constant", value: undefined };
export const UNAVAILABLE: Unavailable = { kind: "unavailable" };

export function constant(value: Primitive): Constant {
  return { kind: "constant", value };
}

export function code(type: ScalarType, source: string | (() => string), name?: string): Code {
  return { kind: "code", type, source, name };
}

export function typeOfValue(value: unknown): ScalarType {
  const type = typeof value;
  if (type === "number" || type === "string" || type === "boolean") return type;
  return value === null || value === undefined ? "primitive" : "unknown";
}

export function typeOf(view: View): ScalarType {
  if (view.kind === "constant") return typeOfValue(view.value);
  if (view.kind === "code") return view.type;
  return view.kind === "text" || view.kind === "rope" ? "string" : "unknown";
}

export function commonType(types: readonly ScalarType[]): ScalarType {
  if (types.every((type) => type === types[0])) return types[0];
  return types.includes("unknown") ? "unknown" : "primitive";
}

export function isSameValue(a: Value, b: Value): boolean {
  return a === b || (a.kind === "constant" && b.kind === "constant" && Object.is(a.value, b.value));
}

export function isAggregate(view: View | Deferred): view is Tuple | PlainRecord {
  return view.kind === "tuple" || view.kind === "record";
}

export function hasNames(view: View | Deferred): view is PlainRecord | Instance {
  return view.kind === "record" || view.kind === "instance";
}

export function hasFields(view: View | Deferred): view is Tuple | PlainRecord | Instance {
  return view.kind === "tuple" || hasNames(view);
}

export function isSameLayout(a: View | Deferred, b: View | Deferred): boolean {
  if (a.kind === "tuple" && b.kind === "tuple") return a.items.length === b.items.length;
  if (!hasNames(a) || !hasNames(b)) return false;
  if ((a.kind === "instance" && a.prototype) !== (b.kind === "instance" && b.prototype)) return false;
  return a.names.length === b.names.length && a.names.every((name, index) => name === b.names[index]);
}

/** A whole number that is known now. */
export function wholeNumber(value: Value): number | undefined {
  return value.kind === "constant" && Number.isInteger(value.value) ? (value.value as number) + 0 : undefined;
}

/** Marks a value as stored under `name`, so that it is computed once however often it is read. */
export function named(value: Value, name: string): Value {
  if (value.kind === "virtual") value.name ??= name;
  else if (value.kind === "code" && typeof value.source !== "string" && !value.name) return { ...value, name };
  return value;
}

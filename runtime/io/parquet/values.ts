// From what hyparquet decodes to the value in a row. Its own decimals are inexact (19.99 becomes 19.990000000000002),
// and it turns every key of a map into a string; so it is not told of either, and both are made here.
import type { SchemaElement, SchemaTree } from "hyparquet";
import { isListLike, isMapLike } from "hyparquet/src/schema.js";

type Finisher = (decoded: unknown) => unknown;

/** The longest integer that a Buffer reads as a number. */
const MAX_NUMBER_BYTES = 6;
/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The element as hyparquet should see it: a decimal is its unscaled integer. */
export function withoutDecimal(element: SchemaElement): SchemaElement {
  return scaleOf(element) === undefined ? element : { ...element, converted_type: undefined, logical_type: undefined };
}

/** The column as hyparquet should assemble it: a map is a struct that holds an array of entries. */
export function forAssembly(column: SchemaTree): SchemaTree {
  const { element, path, children } = column;
  const type = isMapLike(column) ? undefined : element.converted_type;
  return {
    ...column,
    element: { ...element, name: slotOf(element), converted_type: type },
    path: [keyOfPath(path)],
    children: children.map(forAssembly),
  };
}

/** Joined by dots, the field "a.b" and the field "b" of "a" would be one. */
export function keyOfPath(path: readonly string[]): string {
  return JSON.stringify(path);
}

/** Where an assembled struct holds a field. It is assigned, so "__proto__" would be lost. */
function slotOf({ name }: SchemaElement): string {
  return name.startsWith("__proto__") ? `${name}_` : name;
}

/** What it gives shares nothing with a dictionary or a page, so a task is free to change it. */
export function finisherOf(column: SchemaTree): Finisher {
  const finish = finisherOfPresent(column);
  const orNull: Finisher = (decoded) => (decoded === undefined || decoded === null ? null : finish(decoded));
  // Most columns are plain, and are spared a call for each value.
  const one = finish === detach ? detach : orNull;
  return column.element.repetition_type === "REPEATED" ? (decoded) => (decoded as unknown[]).map(one) : one;
}

function finisherOfPresent(column: SchemaTree): Finisher {
  const { element, children } = column;
  const scale = scaleOf(element);
  if (scale !== undefined) return (unscaled) => decimalOf(unscaled as number | bigint | Uint8Array, scale);
  if (children.length === 0 || element.logical_type?.type === "VARIANT") return detach;
  if (isMapLike(column)) return mapFinisher(children[0]);
  if (isListLike(column)) {
    // An old list has no group between itself and its items.
    if (children[0].children.length === 0) return finisherOf(children[0]);
    const finishItem = finisherOf(children[0].children[0]);
    return (items) => (items as unknown[]).map(finishItem);
  }
  const fields = children.map(fieldOf);
  return (struct) => Object.fromEntries(fields.map((field, index) => [children[index].element.name, field(struct)]));
}

function fieldOf(column: SchemaTree): Finisher {
  const [finish, slot] = [finisherOf(column), slotOf(column.element)];
  return (struct) => finish((struct as Record<string, unknown>)[slot]);
}

function mapFinisher({ element, children }: SchemaTree): Finisher {
  const [keyOf, valueOf] = children.map(fieldOf);
  const { converted_type: keyType, logical_type: logicalKeyType } = children[0].element;
  const hasNames = keyType === "UTF8" || keyType === "ENUM" || logicalKeyType?.type === "STRING";
  return (struct) => {
    const entries = (struct as Record<string, unknown[]>)[slotOf(element)];
    const pairs = entries.map((entry) => [keyOf(entry), valueOf(entry)] as const);
    return hasNames ? Object.fromEntries(pairs) : new Map(pairs);
  };
}

function scaleOf({ converted_type: type, logical_type: logicalType, scale }: SchemaElement): number | undefined {
  return logicalType?.type === "DECIMAL" ? logicalType.scale : type === "DECIMAL" ? (scale ?? 0) : undefined;
}

/** The double nearest to the decimal, as its literal gives. A quotient of two exact doubles is that one. */
function decimalOf(unscaled: number | bigint | Uint8Array, scale: number): number {
  const whole = unscaled instanceof Uint8Array ? integerOf(unscaled) : unscaled;
  const number = Number(whole);
  const isExact = Number.isSafeInteger(number) && scale in POWERS_OF_TEN;
  return isExact ? number / POWERS_OF_TEN[scale] : Number(`${whole}e${-scale}`);
}

/** Big-endian, in two's complement. */
function integerOf(bytes: Uint8Array): number | bigint {
  if (bytes.length === 0) return 0;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length <= MAX_NUMBER_BYTES) return buffer.readIntBE(0, bytes.length);
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x${buffer.toString("hex")}`));
}

function detach(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value ?? null;
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.map(detach);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, detach(field)]));
}

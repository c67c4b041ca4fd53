import { unwritableValue } from "../format.js";

/** Deeper than this, a value is taken to hold a cycle, which the slow path can tell for certain. */
const MAX_PLAIN_DEPTH = 32;

/**
 * As JSON.stringify, but for what that would refuse or empty: a bigint is written with all its digits; a Set or a typed
 * array as an array; a Map as an object if its keys are strings, else as an array of pairs.
 */
export function toJson(value: unknown): string {
  return (isPlain(value, MAX_PLAIN_DEPTH) ? JSON.stringify(value) : write(value, new Set())) ?? "null";
}

function isPlain(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "bigint";
  if (depth === 0 || isCollection(value)) return false;
  if (Array.isArray(value)) return value.every((item) => isPlain(item, depth - 1));
  for (const key in value) if (!isPlain((value as Record<string, unknown>)[key], depth - 1)) return false;
  return true;
}

function isCollection(value: object): value is Iterable<unknown> {
  return value instanceof Map || value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value);
}

function write(original: unknown, ancestors: Set<unknown>): string | undefined {
  const toJSON = (original as { toJSON?: unknown } | null | undefined)?.toJSON;
  const value: unknown = typeof toJSON === "function" && !Buffer.isBuffer(original) ? toJSON.call(original) : original;
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (ancestors.has(original))
    throw unwritableValue(original, "it refers to itself, which JSON cannot. Use saveAsObjectFile");
  ancestors.add(original);
  const text = writeContainer(value, ancestors);
  ancestors.delete(original);
  return text;
}

function writeContainer(value: object, ancestors: Set<unknown>): string {
  const isNamedMap = value instanceof Map && [...value.keys()].every((key) => typeof key === "string");
  if (!isNamedMap && (Array.isArray(value) || isCollection(value))) {
    return `[${Array.from(value, (item) => write(item, ancestors) ?? "null").join(",")}]`;
  }
  const members = (isNamedMap ? [...value] : Object.entries(value)).flatMap(([name, member]) => {
    const text = write(member, ancestors);
    return text === undefined ? [] : `${JSON.stringify(name)}:${text}`;
  });
  return `{${members.join(",")}}`;
}

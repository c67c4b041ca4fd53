// The Parquet type of JavaScript values, which widens as values are seen.
import type { SchemaElement } from "hyparquet";
import { RddcError } from "../../errors.js";
import { unwritableValue } from "../format.js";
import type { ColumnType, Schema } from "../specs.js";

/** "null" is the type of which nothing is known yet. */
type Kind = ColumnType | "bytes" | "list" | "map" | "struct" | "null";

export interface ValueType {
  kind: Kind;
  readonly isRequired: boolean;
  /** A struct's fields; a list's "element"; a map's "value". */
  readonly children: Map<string, ValueType>;
}

const MAX_DEPTH = 64;

export function newType(kind: Kind = "null", isRequired: boolean = false): ValueType {
  return { kind, isRequired, children: new Map() };
}

export function typeOfSchema(schema: Schema): ValueType {
  const row = newType("struct");
  for (const [name, type] of Object.entries(schema)) {
    row.children.set(name, newType(type.replace("?", "") as ColumnType, !type.endsWith("?")));
  }
  return row;
}

export function childOf(type: ValueType, name: string): ValueType {
  return type.children.get(name) ?? type.children.set(name, newType()).get(name)!;
}

/** Widens `type` to hold the value, and returns a copy of it. `column` is for errors. */
export function admit(value: unknown, type: ValueType, column: string, depth: number = 0): unknown {
  const kind = kindOf(value);
  if (kind === undefined || depth > MAX_DEPTH) {
    throw unwritableValue(
      value,
      `Parquet has no type for this value of "${column}". Convert it, or use saveAsObjectFile`,
    );
  }
  if (type.kind === "null") type.kind = kind;
  if (kind === "null" && type.isRequired)
    throw unwritableValue(value, `"${column}" needs a value. Add "?" to its type`);
  if (kind === "null") return null;
  if (kind !== type.kind)
    throw unwritableValue(value, `"${column}" holds ${type.kind}s, and a column has one type. Convert it`);
  const copy = (name: string, child: unknown): unknown => admit(child, childOf(type, name), column, depth + 1);
  switch (kind) {
    case "date":
      return new Date((value as Date).getTime());
    case "bytes":
      return new Uint8Array(value as Uint8Array);
    case "list":
      return Array.from(value as unknown[], (item) => copy("element", item));
    case "map":
      return new Map([...(value as Map<string, unknown>)].map(([key, item]) => [key, copy("value", item)]));
    case "struct":
      return Object.fromEntries(Object.entries(value as object).map(([name, field]) => [name, copy(name, field)]));
    default:
      return value;
  }
}

export function kindOf(value: unknown): Kind | undefined {
  if (value === null || value === undefined) return "null";
  const primitive = typeof value;
  if (primitive === "string" || primitive === "number" || primitive === "boolean") return primitive;
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value ? "bigint" : undefined;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : "date";
  if (value instanceof Uint8Array) return "bytes";
  if (Array.isArray(value)) return "list";
  if (value instanceof Map) return [...value.keys()].every((key) => typeof key === "string") ? "map" : undefined;
  return Object.prototype.toString.call(value) === "[object Object]" ? "struct" : undefined;
}

/** Widens `type` to hold the values of `other`. */
export function widen(type: ValueType, other: ValueType, path: string = "row"): void {
  if (type.kind === "null") type.kind = other.kind;
  if (other.kind !== "null" && other.kind !== type.kind) {
    const problem = `${path} holds ${type.kind}s in one partition and ${other.kind}s in another`;
    throw new RddcError("unwritable-value", `Cannot save as Parquet: ${problem}. Convert it to one type.`);
  }
  for (const [name, child] of other.children) widen(childOf(type, name), child, `${path}.${name}`);
}

const LEAVES: Readonly<Partial<Record<Kind, Omit<SchemaElement, "name">>>> = {
  string: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  null: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  number: { type: "DOUBLE" },
  bigint: { type: "INT64" },
  boolean: { type: "BOOLEAN" },
  date: { type: "INT64", converted_type: "TIMESTAMP_MILLIS" },
  bytes: { type: "BYTE_ARRAY" },
};

/** The schema of a file of such rows, depth first. */
export function schemaOf(row: ValueType): SchemaElement[] {
  const [, ...columns] = elementsOf("row", row);
  return [{ name: "schema", num_children: row.children.size }, ...columns];
}

function elementsOf(name: string, type: ValueType): SchemaElement[] {
  const element = { name, repetition_type: type.isRequired ? "REQUIRED" : "OPTIONAL" } as const;
  const child = (childName: string): SchemaElement[] =>
    elementsOf(childName, type.children.get(childName) ?? newType());
  switch (type.kind) {
    case "list":
      return [
        { ...element, converted_type: "LIST", num_children: 1 },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...child("element"),
      ];
    case "map":
      return [
        { ...element, converted_type: "MAP", num_children: 1 },
        { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
        ...elementsOf("key", newType("string", true)),
        ...child("value"),
      ];
    case "struct":
      if (type.children.size === 0)
        throw unwritableValue({}, `"${name}" has no properties, and Parquet has no empty struct`);
      return [{ ...element, num_children: type.children.size }, ...[...type.children.keys()].flatMap(child)];
    default:
      return [{ ...element, ...LEAVES[type.kind] }];
  }
}

// Elements between stages are held in columns, shaped after the values themselves and never after their types.

/** The layout of a column. Shapes are interned, so equal ones are the same object. */
export type Shape = { readonly key: string } & (
  | { readonly kind: "number" | "boolean" | "string" | "packed" }
  | { readonly kind: "tuple"; readonly items: readonly Shape[] }
  | { readonly kind: "record"; readonly names: readonly string[]; readonly items: readonly Shape[] }
  | { readonly kind: "list" | "optional"; readonly item: Shape }
  | { readonly kind: "wrapped"; readonly wrapper: Wrapper; readonly item: Shape }
);

/** A Date is stored as its time, a safe bigint as a number, a Float64Array as a list, an instance as a record. */
export type Wrapper = "Date" | "BigInt" | "Float64Array" | `class ${string}`;

/** Row i of a column with `offsets` runs from offsets[i] to offsets[i + 1]. */
export type Column =
  | { readonly kind: "number"; readonly values: Float64Array }
  | { readonly kind: "boolean"; readonly values: Uint8Array }
  /** Valid UTF-8. A string with a lone surrogate is packed instead. */
  | { readonly kind: "string"; readonly offsets: Int32Array; readonly bytes: Buffer }
  /** Any value, each packed by itself, so that rows can move without being decoded. */
  | { readonly kind: "packed"; readonly offsets: Int32Array; readonly bytes: Buffer }
  /** Arrays of one length. */
  | { readonly kind: "tuple"; readonly items: readonly Column[] }
  /** Plain objects with the same properties in the same order. */
  | { readonly kind: "record"; readonly names: readonly string[]; readonly items: readonly Column[] }
  /** Arrays of any length. */
  | { readonly kind: "list"; readonly offsets: Int32Array; readonly item: Column }
  /** A tag of 0 means row i of `item`; 1, undefined; 2, null. `item` has a row, perhaps a blank one, for every tag. */
  | { readonly kind: "optional"; readonly tags: Uint8Array; readonly item: Column }
  /** Row i is made from row i of `item`, as the shape's wrapper says. */
  | { readonly kind: "wrapped"; readonly item: Column };

/** Immutable, so it may be kept. In a batch of pairs the column is a tuple of two: keys and values. */
export interface ColumnBatch {
  readonly kind: "columns";
  readonly length: number;
  readonly shape: Shape;
  readonly column: Column;
}

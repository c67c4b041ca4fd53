/** Names the classes whose instances can travel. A name means the same on the driver and on every worker. */
export interface ClassTable {
  byPrototype(prototype: object): TravellingClass | undefined;
  byName(name: string): TravellingClass | undefined;
}

export interface TravellingClass {
  readonly name: string;
  readonly prototype: object;
  /** From `registerClass`. Without it, an instance travels as its own properties. */
  readonly codec?: { encode(value: unknown): unknown; decode(data: unknown): unknown };
}

/** Values to bytes and back, unchanged; or an error that names the path of the part that cannot travel. */
export interface ValueCodec {
  readonly classes: ClassTable;
  /** `label` starts the path in an error. The bytes are valid until the next call. */
  pack(value: unknown, label: string): Uint8Array;
  /** The value shares no memory with `bytes`. */
  unpack(bytes: Uint8Array, start?: number, end?: number): unknown;
}

/** Lets functions and handles be put aside, and a number travel in their place. */
export interface CodecExtension {
  /** Asked about every object and function before anything else. `path` holds only during the call. */
  replace(value: object, path: () => string): number | undefined;
  revive(reference: number): unknown;
}

// The typed arrays that a broadcast shares between threads instead of copying.

interface ViewType {
  readonly prototype: object;
  readonly BYTES_PER_ELEMENT?: number;
  new (buffer: ArrayBuffer, offset: number, length: number): ArrayBufferView;
}

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array];
const OTHER_VIEWS = [Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView, Buffer];

export const VIEW_TYPES: ReadonlyMap<string, ViewType> = new Map(
  [...INTEGER_ARRAYS, ...OTHER_VIEWS].map((type) => [type.name, type as unknown as ViewType]),
);

export function viewOver(bytes: Uint8Array, type: string): ArrayBufferView {
  const buffer = bytes.buffer as ArrayBuffer;
  if (type === "Buffer") return Buffer.from(buffer, bytes.byteOffset, bytes.length);
  const View = VIEW_TYPES.get(type)!;
  return new View(buffer, bytes.byteOffset, bytes.length / (View.BYTES_PER_ELEMENT ?? 1));
}

import type { InputFile } from "./file-system.js";

/** Fills `target` and returns its length; or less, where the bytes end. */
export type ByteSource = (target: Uint8Array) => number;

export function fileSource(file: InputFile, start: number, end: number): ByteSource {
  let position = start;
  return (target) => {
    const count = Math.max(0, Math.min(target.length, end - position));
    file.read(target.subarray(0, count), position);
    position += count;
    return count;
  };
}

export function sourceOfChunks(chunks: Iterable<Uint8Array>): ByteSource {
  const iterator = chunks[Symbol.iterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return (target) => {
    let filled = 0;
    while (filled < target.length) {
      if (rest.length === 0) {
        const next = iterator.next();
        if (next.done) break;
        rest = next.value;
      }
      const count = Math.min(rest.length, target.length - filled);
      target.set(rest.subarray(0, count), filled);
      rest = rest.subarray(count);
      filled += count;
    }
    return filled;
  };
}

/** Each chunk is valid until the next is asked for. */
export function* chunksOf(source: ByteSource, size: number = 64 * 2 ** 10): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(size);
  for (let count = source(buffer); count > 0; count = source(buffer)) yield buffer.subarray(0, count);
}

/** Up to `length` bytes. */
export function take(source: ByteSource, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, source(buffer));
}

// Messages between Node and the JVM. A frame is a count of parts, then each part after its length; the first is JSON.
import { read, readSync, writeSync } from "node:fs";
import { promisify } from "node:util";

export interface Frame<Header> {
  readonly header: Header;
  /** Each has memory of its own, so a block among them is aligned. */
  readonly blobs: Uint8Array[];
}

/** Yields each buffer that the caller must fill with the next bytes. */
type Parser<Header> = Generator<Uint8Array, Frame<Header>, void>;

function* parse<Header>(): Parser<Header> {
  const word = Buffer.alloc(4);
  const parts: Uint8Array[] = [];
  yield word;
  for (let count = word.readInt32BE(); count > 0; count--) {
    yield word;
    const part = new Uint8Array(Buffer.allocUnsafeSlow(word.readInt32BE()).buffer);
    if (part.length > 0) yield part;
    parts.push(part);
  }
  return { header: JSON.parse(new TextDecoder().decode(parts.shift())) as Header, blobs: parts };
}

export function jsonBytes(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

export function encodeFrame(header: object, blobs: readonly Uint8Array[] = []): Uint8Array[] {
  const word = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  const parts = [jsonBytes(header), ...blobs];
  return [word(parts.length), ...parts.flatMap((part) => [word(part.length), part])];
}

export function writeFrameSync(descriptor: number, header: object, blobs?: readonly Uint8Array[]): void {
  const bytes = Buffer.concat(encodeFrame(header, blobs));
  for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
}

/** Undefined once the other end has closed. */
export function readFrameSync<Header>(descriptor: number): Frame<Header> | undefined {
  const parser = parse<Header>();
  for (let step = parser.next(); ; step = parser.next()) {
    if (step.done) return step.value;
    if (!fill(descriptor, step.value, 0)) return undefined;
  }
}

/** As `readFrameSync`, but the event loop runs until a frame begins. */
export async function readFrame<Header>(descriptor: number): Promise<Frame<Header> | undefined> {
  const parser = parse<Header>();
  let step = parser.next();
  let { bytesRead } = await promisify(read)(descriptor, step.value as Uint8Array, 0, 1, null);
  for (; !step.done; step = parser.next(), bytesRead = 0) {
    if (!fill(descriptor, step.value, bytesRead)) return undefined;
  }
  return step.value;
}

/** Gives the function that takes a stream's chunks. */
export function frameReceiver<Header>(receive: (frame: Frame<Header>) => void): (chunk: Uint8Array) => void {
  let parser = parse<Header>();
  let unfilled = parser.next().value as Uint8Array;
  return (chunk) => {
    while (chunk.length > 0) {
      const count = Math.min(chunk.length, unfilled.length);
      unfilled.set(chunk.subarray(0, count));
      [chunk, unfilled] = [chunk.subarray(count), unfilled.subarray(count)];
      if (unfilled.length > 0) return;
      const step = parser.next();
      if (step.done) parser = parse();
      unfilled = step.done ? (parser.next().value as Uint8Array) : step.value;
      if (step.done) receive(step.value);
    }
  };
}

function fill(descriptor: number, target: Uint8Array, from: number): boolean {
  for (let done = from, count; done < target.length; done += count) {
    count = readSync(descriptor, target, done, target.length - done, null);
    if (count === 0) return false;
  }
  return true;
}

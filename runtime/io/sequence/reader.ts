// A range reads from the first sync marker that starts in it up to the first that starts after it.
import type { Batch, TaskResources } from "../../task/types.js";
import { decompressAll, loadCodecsOf, type Codec } from "../compression/index.js";
import { readAt, type InputFile } from "../file-system.js";
import { blamingFile, type RangeReader } from "../format.js";
import { DataInput } from "./data-input.js";
import { markerOf, readHeader, SYNC_ESCAPE } from "./header.js";
import { decodeWritable } from "./writables.js";

const WINDOW_BYTES = 256 * 2 ** 10;
const MAX_VARIABLE_INT_BYTES = 9;

type RawPair = readonly [key: Buffer, value: Buffer];

export async function sequenceReader(paths: readonly string[], resources: TaskResources): Promise<RangeReader> {
  const codecs = await loadCodecsOf(paths, (file) => readHeader(file).compression);
  return (file, start, end) => blamingFile(file.path, readRange(file, start, end, codecs.get(file.path), resources));
}

function* readRange(
  file: InputFile,
  start: number,
  end: number,
  codec: Codec | undefined,
  resources: TaskResources,
): Generator<Batch> {
  const header = readHeader(file);
  const marker = markerOf(header);
  const first = start === 0 ? header.length : findMarker(file, marker, Math.max(start, header.length), end);
  const cursor = new FileCursor(file, first);
  const expand = (bytes: Buffer): Buffer => (codec ? decompressAll(codec, bytes) : bytes);
  const onInvalidText = (): void =>
    resources.warn({
      code: "invalid-utf8",
      message: `A Text in ${file.path} is not valid UTF-8, so some characters were read as U+FFFD.`,
    });

  let values: unknown[] = [];
  let batchBytes = 0;
  while (cursor.position < file.size) {
    const isAtMarker = cursor.peek(4).int32() === SYNC_ESCAPE;
    const isPastEnd = cursor.position >= end;
    if ((isAtMarker || header.hasBlocks) && !cursor.take(marker.length).equals(marker)) {
      throw new Error(`there is no sync marker at byte ${cursor.position - marker.length}`);
    }
    // Only now, for the next range would not find a marker that is damaged.
    if (isAtMarker && isPastEnd) break;
    if (isAtMarker && !header.hasBlocks) continue;
    for (const [key, value] of header.hasBlocks ? readBlock(cursor, expand) : [readRecord(cursor, expand)]) {
      values.push([
        decodeWritable(header.keyClass, key, onInvalidText),
        decodeWritable(header.valueClass, value, onInvalidText),
      ]);
      batchBytes += 16 + key.length + value.length;
      if (batchBytes < WINDOW_BYTES) continue;
      yield { kind: "values", values };
      values = [];
      batchBytes = 0;
    }
  }
  yield { kind: "values", values };
}

function readRecord(cursor: FileCursor, expand: (bytes: Buffer) => Buffer): RawPair {
  const length = cursor.take(4).readInt32BE();
  const keyLength = cursor.take(4).readInt32BE();
  return [cursor.take(keyLength), expand(cursor.take(length - keyLength))];
}

function* readBlock(cursor: FileCursor, expand: (bytes: Buffer) => Buffer): Generator<RawPair> {
  const count = cursor.variableInt();
  const parts = Array.from({ length: 4 }, () => new DataInput(expand(cursor.take(cursor.variableInt()))));
  const [keyLengths, keys, valueLengths, values] = parts;
  for (let left = count; left > 0; left--) {
    yield [keys.bytes(keyLengths.variableInt()), values.bytes(valueLengths.variableInt())];
  }
  if (!parts.every((part) => part.isAtEnd)) throw new Error("a block holds more than its count of records");
}

/** Where the first marker in [start, end) starts; or the end of the file. */
function findMarker(file: InputFile, marker: Buffer, start: number, end: number): number {
  for (let position = start; position < end; position += WINDOW_BYTES) {
    const found = readAt(file, position, Math.min(WINDOW_BYTES, end - position) + marker.length - 1).indexOf(marker);
    if (found >= 0) return position + found;
  }
  return file.size;
}

/** Reads forward through a file, a window at a time. */
class FileCursor {
  private window: Buffer = Buffer.alloc(0);
  private windowStart: number;

  constructor(
    private readonly file: InputFile,
    public position: number,
  ) {
    this.windowStart = position;
  }

  /** The next `count` bytes, or as many as there are. */
  peek(count: number): DataInput {
    const wanted = Math.min(count, this.file.size - this.position);
    if (this.position + wanted > this.windowStart + this.window.length) {
      this.window = readAt(this.file, this.position, Math.max(wanted, WINDOW_BYTES));
      this.windowStart = this.position;
    }
    const start = this.position - this.windowStart;
    return new DataInput(this.window.subarray(start, start + wanted));
  }

  take(count: number): Buffer {
    if (count < 0 || count > this.file.size - this.position) {
      throw new Error(`the record at byte ${this.position} runs past the end of the file`);
    }
    const { buffer } = this.peek(count);
    this.position += count;
    return buffer;
  }

  variableInt(): number {
    const input = this.peek(MAX_VARIABLE_INT_BYTES);
    const value = input.variableInt();
    this.position += input.at;
    return value;
  }
}

// Blocks on disk. A file is only their bytes: the index, with a checksum for each, stays with whoever wrote it.
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { crc32 } from "node:zlib";
import { RddcError } from "../errors.js";
import type { BlockLocation } from "./block-table.js";
import { errorCode, type ScratchFolder } from "./scratch.js";

/** Smaller blocks are gathered, so that a shuffle with many buckets does not cost a system call for each. */
const BUFFER_BYTES = 128 * 1024;

export type FileRange = Omit<BlockLocation, "file">;

/** The start of the name of every file that one attempt at a task writes. */
export function filePrefix(file: number): string {
  return `${file}.`;
}

export function outputFileName(file: number): string {
  return `${filePrefix(file)}blocks`;
}

/** Writes `bytes` at `position`, with the file open only meanwhile. */
export function writeRange(scratch: ScratchFolder, name: string, position: number, bytes: Uint8Array): void {
  try {
    const descriptor = scratch.openForWriting(name);
    try {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw scratch.writeError(error);
  }
}

/** The block in memory of its own, or undefined if it is gone or is not what was written. */
export function readRange(path: string, { offset, length, checksum }: FileRange): Uint8Array | undefined {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let done = 0; done < length;) {
      const count = readSync(descriptor, bytes, done, length - done, offset + done);
      if (count === 0) return undefined;
      done += count;
    }
  } catch (error) {
    // These say nothing about the file.
    if (["EMFILE", "ENFILE", "ENOMEM"].includes(errorCode(error) ?? "")) throw error;
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return crc32(bytes) === checksum ? bytes : undefined;
}

export function damagedFileError(path: string): RddcError {
  return new RddcError(
    "block-damaged",
    `The scratch file ${path} is missing or is not what was written. ` +
      "Check the disk, and that nothing cleans that folder while jobs run, or set `localDir` to another.",
  );
}

/** Appends to a task's output file. */
export class BlockFileWriter {
  private readonly scratch: ScratchFolder;
  private readonly file: number;
  private written: number;
  private buffer: Uint8Array | undefined;
  private buffered = 0;

  constructor(scratch: ScratchFolder, file: number, existingBytes = 0) {
    this.scratch = scratch;
    this.file = file;
    this.written = existingBytes;
  }

  get byteLength(): number {
    return this.written + this.buffered;
  }

  append(block: Uint8Array): BlockLocation {
    const location = { file: this.file, offset: this.byteLength, length: block.length, checksum: crc32(block) };
    if (this.buffered + block.length > BUFFER_BYTES) this.flush();
    if (block.length > BUFFER_BYTES) {
      this.write(block);
    } else {
      (this.buffer ??= new Uint8Array(BUFFER_BYTES)).set(block, this.buffered);
      this.buffered += block.length;
    }
    return location;
  }

  flush(): void {
    if (this.buffer !== undefined && this.buffered > 0) this.write(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }

  private write(bytes: Uint8Array): void {
    writeRange(this.scratch, outputFileName(this.file), this.written, bytes);
    this.written += bytes.length;
  }
}

// What a file format provides. Whatever it must wait for, it waits for before the first record.
import { RddcError } from "../errors.js";
import type { Batch, TaskResources } from "../task/types.js";
import type { InputFile } from "./file-system.js";

/** Reads the records that start in [start, end) of an open file. */
export type RangeReader = (file: InputFile, start: number, end: number) => Iterable<Batch>;

/** Takes bytes, and is done with them when it returns. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface RecordWriter {
  /** The caller may change the value afterwards. */
  write(value: unknown): void;
  finish(): void;
}

export interface WriterContext {
  readonly sink: ByteSink;
  readonly resources: TaskResources;
  /** The name that the file will have. */
  readonly path: string;
}

export function damagedFile(path: string, problem: string, cause?: unknown): RddcError {
  const message = `${path} is truncated or damaged: ${problem}. Restore it, or write it again.`;
  return new RddcError("damaged-file", message, { cause });
}

// What a file format provides. Whatever it must wait for, it waits for before the first record.
import { inspect } from "node:util";
import { RddcError } from "../errors.js";
import type { Batch, TaskResources } from "../task/types.js";
import type { Codec } from "./compression/index.js";
import type { InputFile } from "./file-system.js";
import type { WrittenPart } from "./specs.js";

/** Reads the records that start in [start, end) of an open file. */
export type RangeReader = (file: InputFile, start: number, end: number, checksum?: number) => Iterable<Batch>;

/** Takes bytes, and is done with them when it returns. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface RecordWriter {
  /** The caller may change the value afterwards. */
  write(value: unknown): void;
  /** Gives what the driver needs to know of the part, in the formats where there is something. */
  finish(): Pick<WrittenPart, "inferredType" | "checksum"> | void;
}

export interface WriterContext {
  readonly sink: ByteSink;
  readonly compression: Codec | undefined;
  readonly resources: TaskResources;
  /** The name that the file will have. */
  readonly path: string;
}

/** A name as the key of a generated object literal, where a plain "__proto__" would set the prototype. */
export function propertyKey(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
}

export function damagedFile(path: string, problem: string, cause?: unknown): RddcError {
  const message = `${path} is truncated or damaged: ${problem}. Restore it, or write it again.`;
  return new RddcError("damaged-file", message, { cause });
}

/** Decoders throw plain errors, which know nothing of the file. */
export function* blamingFile<T>(path: string, items: Iterable<T>): Generator<T> {
  try {
    yield* items;
  } catch (error) {
    throw blameFile(path, error);
  }
}

export function blameFile(path: string, error: unknown): RddcError {
  return error instanceof RddcError ? error : damagedFile(path, (error as Error).message, error);
}

export function unsupportedFile(path: string, problem: string): RddcError {
  return new RddcError("unsupported-file", `Cannot read ${path}: ${problem}.`);
}

export function unwritableValue(value: unknown, problem: string): RddcError {
  const shown = inspect(value, { depth: 1, maxArrayLength: 8, maxStringLength: 60, breakLength: Infinity });
  return new RddcError("unwritable-value", `Cannot save ${shown}: ${problem}.`);
}

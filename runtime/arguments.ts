// Checks of what callers pass, for the cases that types miss.
import { inspect } from "node:util";
import { RddcError } from "./errors.js";
import { checkPair } from "./fuse/support/checks.js";
import type { Origin } from "./plan/stage.js";

/** A value as an error message shows it: on one line, and short. */
export function show(value: unknown): string {
  const options = { depth: 1, breakLength: Infinity, compact: true, maxArrayLength: 8, maxStringLength: 80 };
  const [line] = inspect(value, options).split("\n");
  return line.length > 160 ? `${line.slice(0, 159)}…` : line;
}

export function invalidArgument(method: string, name: string, expected: string, value: unknown): RddcError {
  return new RddcError("invalid-argument", `${method}: ${name} must be ${expected}, but is ${show(value)}.`);
}

/** Checks the arguments of one API method. Each check returns the value that it passed. */
export class Arguments {
  constructor(readonly method: string) {}

  that<T>(name: string, value: T, valid: boolean, expected: string): T {
    if (!valid) throw invalidArgument(this.method, name, expected, value);
    return value;
  }

  integer(name: string, value: number, least: number): number {
    return this.that(name, value, Number.isSafeInteger(value) && value >= least, `a whole number of at least ${least}`);
  }

  partitionCount(value: number, name = "numPartitions"): number {
    this.integer(name, value, 1);
    return this.that(name, value, value <= MAX_PARTITIONS, `at most ${MAX_PARTITIONS}`);
  }

  optionalPartitionCount(value: number | undefined, name?: string): number | undefined {
    return value === undefined ? undefined : this.partitionCount(value, name);
  }

  finite(name: string, value: number): number {
    return this.that(name, value, Number.isFinite(value), "a finite number");
  }

  boolean(name: string, value: boolean): boolean {
    return this.that(name, value, typeof value === "boolean", "true or false");
  }

  text(name: string, value: string): string {
    return this.that(name, value, typeof value === "string" && value !== "", "a string that is not empty");
  }

  callable<F>(name: string, value: F): F {
    return this.that(name, value, typeof value === "function", "a function");
  }

  object<T>(name: string, value: T): T {
    return this.that(name, value, typeof value === "object" && value !== null && !Array.isArray(value), "an object");
  }

  array<T>(name: string, value: readonly T[]): readonly T[] {
    return this.that(name, value, Array.isArray(value), "an array");
  }
}

export const MAX_PARTITIONS = 1_000_000;

/** For the elements that the API's own functions look into. */
export function asPair(origin: Origin, element: unknown): readonly [unknown, unknown] {
  checkPair(element, origin);
  return element as [unknown, unknown];
}

export function asNumber(method: string, element: unknown): number {
  if (typeof element === "number") return element;
  throw new RddcError("not-a-number", `${method} needs numbers, but met ${show(element)}. Map to numbers first.`);
}

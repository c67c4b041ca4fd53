// Loads, on a worker, the code that a snapshot names: executor halves, and only those packages that it really uses.
import { RddcError } from "../errors.js";
import type { ExecutorHalf, Unit } from "./compiled.js";
import type { HalfEntry, LibraryValue } from "./format.js";

export type ExecutorLoader = (location: string) => Promise<unknown>;

let loadHalf: ExecutorLoader = (location) => import(/* @vite-ignore */ /* webpackIgnore: true */ location);

/** By default a location is a file's URL. A bundle of executor halves looks it up in a table instead. */
export function setExecutorLoader(loader: ExecutorLoader): void {
  loadHalf = loader;
}

export class LoadedCode {
  readonly #halves = new Map<string, ExecutorHalf>();
  readonly #libraries = new Map<unknown, PromiseSettledResult<unknown>>();
  readonly #ran = new WeakSet<object>();

  async loadUnit({ location }: HalfEntry): Promise<ExecutorHalf> {
    if (!this.#halves.has(location)) this.#halves.set(location, (await loadHalf(location)) as ExecutorHalf);
    return this.#halves.get(location)!;
  }

  /** A package that fails to load fails only the tasks that need it. */
  async loadLibrary(entry: HalfEntry): Promise<void> {
    const load = (await this.loadUnit(entry)).libraries[entry.index];
    if (!this.#libraries.has(load)) this.#libraries.set(load, (await Promise.allSettled([load()]))[0]);
  }

  unit({ location, index }: HalfEntry): Unit {
    return this.#halves.get(location)!.units[index];
  }

  runOnce(step: object, run: () => unknown): void {
    if (!this.#ran.has(step)) run();
    this.#ran.add(step);
  }

  library({ source, path }: LibraryValue): unknown {
    const loaded = source && this.#libraries.get(this.#halves.get(source.location)!.libraries[source.index])!;
    if (loaded?.status === "rejected") throw loaded.reason;
    return memberAt(loaded ? loaded.value : globalThis, path);
  }
}

export function memberAt(owner: unknown, path: readonly string[]): unknown {
  const member = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], owner);
  if (member !== undefined || path.length === 0) return member;
  throw new RddcError(
    "unserializable-capture",
    `A task uses ${path.join(".")}, which the driver has and the worker lacks. Set it up with sc.perExecutor().`,
  );
}

// The core of an RDD: a count of partitions, and a way to compute each as an array.
import type { Context } from "./context.js";
import { demand, RddcError } from "./errors.js";
import type { Partitioner } from "./partitioners.js";
import { copy } from "./values.js";

export type Compute<T> = (partition: number) => Promise<T[]>;

const KEPT_LEVELS = ["MEMORY_ONLY", "MEMORY_ONLY_SER", "MEMORY_AND_DISK", "MEMORY_AND_DISK_SER", "DISK_ONLY"];
const LEVELS = ["NONE", "OFF_HEAP", "DISK_ONLY_3", ...KEPT_LEVELS.flatMap((level) => [level, `${level}_2`])];
export const StorageLevel = Object.fromEntries(LEVELS.map((level) => [level, level]));

export class Dataset<T> {
  readonly id: number;
  readonly context: Context;
  readonly partitions: number;
  readonly partitioner: Partitioner | undefined;
  name: string | undefined;
  readonly #compute: Compute<T>;
  #level = "NONE";
  #checkpoint: { file?: string } | undefined;
  #kept = new Map<number, T[]>();

  constructor(context: Context, partitions: number, compute: Compute<T>, partitioner?: Partitioner) {
    this.id = context.nextId++;
    this.context = context;
    this.partitions = partitions;
    this.partitioner = partitioner;
    this.#compute = compute;
  }

  /** Elements that the caller may change. */
  async partition(index: number): Promise<T[]> {
    if (this.#level === "NONE" && !this.#checkpoint) return this.#compute(index);
    if (!this.#kept.has(index)) this.#kept.set(index, copyEach(await this.#compute(index)));
    return copyEach(this.#kept.get(index)!);
  }

  setName(name: string): this {
    this.name = name;
    return this;
  }

  async getNumPartitions() {
    return this.partitions;
  }

  async getPartitioner() {
    return this.partitioner;
  }

  toDebugString() {
    return `(${this.partitions}) ${this.name ?? "RDD"}[${this.id}]`;
  }

  cache(): this {
    return this.persist();
  }

  persist(level = "MEMORY_ONLY"): this {
    demand(LEVELS.includes(level), `${level} is not a storage level`);
    if (this.#level !== "NONE" && this.#level !== level) throw new RddcError("storage-level-change", "Unpersist first");
    this.#level = level;
    return this;
  }

  async unpersist() {
    this.#level = "NONE";
    if (!this.#checkpoint) this.#kept.clear();
  }

  getStorageLevel() {
    return this.#level;
  }

  checkpoint(): this {
    if (!this.context.checkpointDir) throw new RddcError("no-checkpoint-dir", "Call setCheckpointDir first");
    this.#checkpoint = { file: `${this.context.checkpointDir}/rdd-${this.id}` };
    return this;
  }

  localCheckpoint(): this {
    this.#checkpoint = {};
    return this;
  }

  isCheckpointed() {
    return this.#checkpoint !== undefined && this.#kept.size === this.partitions;
  }

  getCheckpointFile() {
    return this.isCheckpointed() ? this.#checkpoint!.file : undefined;
  }
}

export function copyEach<T>(elements: Iterable<T>): T[] {
  return Array.from(elements, (element) => copy(element));
}

export async function toArray<T>(produced: Iterable<T> | AsyncIterable<T> | Promise<Iterable<T>>): Promise<T[]> {
  const boxes: [T][] = [];
  const source = await produced;
  // `for await` over a synchronous iterable would await the elements too.
  if (Symbol.asyncIterator in Object(source)) for await (const x of source) boxes.push([x]);
  else for (const x of source as Iterable<T>) boxes.push([x]);
  return boxes.map(([x]) => x);
}

/** Shuffle output is computed once, and serves later jobs too. */
export function once<T>(compute: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= compute());
}

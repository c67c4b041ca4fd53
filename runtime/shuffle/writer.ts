// Writes the output of a map task as blocks, for each partition of the next stage.
//
// Laws:
// - Each element is written once. Those of a partition keep their order, except where "spread" has to sort them.
// - Which elements a partition gets does not depend on their order. So a task that runs again after some partitions
//   have been read cannot lose or double one.
import type { ValueCodec } from "../codec/types.js";
import { encodeBlock } from "../columns/block.js";
import { viewOf } from "../columns/builders.js";
import { rowReader } from "../columns/reader.js";
import { NUMBER } from "../columns/shape.js";
import type { ColumnBatch } from "../columns/types.js";
import { finishHash, hashItem, hashNumber, hashText, partitionOfHash } from "../keys/hash.js";
import type { TaskResources } from "../task/types.js";
import { batchOf, keysOf, valuesOf, zipBatches } from "./batches.js";
import { customRouter, hashRouter, type KeyPartitioner, rangeRouter, type Router } from "./routing.js";
import { Scatter } from "./scatter.js";
import { Sorter } from "./sort.js";

/** A `Routing` with its snapshots restored. */
export type Route = { readonly numPartitions: number } & (
  | { readonly kind: "hash" }
  | { readonly kind: "range"; readonly bounds: readonly unknown[]; readonly ascending: boolean }
  | { readonly kind: "custom"; readonly partitioner: KeyPartitioner }
  /** `steady` promises that the elements come in the same order on every attempt, which saves sorting them. */
  | { readonly kind: "spread"; readonly mapPartition: number; readonly steady?: boolean }
);

export class ShuffleWriter {
  private readonly codec: ValueCodec;
  private readonly scatter: Scatter;
  private readonly router: Router;
  /** Round robin goes by position, so elements in an unsteady order are first put in an order of their own. */
  private readonly sorter: Sorter | undefined;

  constructor(route: Route, resources: TaskResources, write: (bucket: number, block: Uint8Array) => void) {
    this.codec = resources.codec;
    this.scatter = new Scatter(route.numPartitions, resources, (bucket, batch) => write(bucket, encodeBlock(batch)));
    if (route.kind === "spread") {
      this.router = roundRobin(route.mapPartition, route.numPartitions);
      if (!route.steady && route.numPartitions > 1) this.sorter = new Sorter(true, resources);
    } else {
      const router = keyRouter(route, this.codec);
      this.router = (pairs) => router(keysOf(pairs));
    }
  }

  add(batch: ColumnBatch): void {
    if (batch.length === 0) return;
    if (this.sorter) this.sorter.add(zipBatches(fingerprints(batch, this.codec), batch));
    else this.send(batch);
  }

  finish(): void {
    for (const pairs of this.sorter?.finish() ?? []) this.send(valuesOf(pairs));
    this.scatter.flush();
  }

  private send(batch: ColumnBatch): void {
    this.scatter.add(batch, this.router(batch));
  }
}

function keyRouter(route: Exclude<Route, { kind: "spread" }>, codec: ValueCodec): Router {
  switch (route.kind) {
    case "hash":
      return hashRouter(route.numPartitions, codec);
    case "range":
      return rangeRouter(route.bounds, route.ascending, codec);
    case "custom":
      return customRouter(route.partitioner, route.numPartitions, codec);
  }
}

/** Each map task starts at its own partition, so that many small ones do not all fill the first. */
function roundRobin(mapPartition: number, numPartitions: number): Router {
  let next = partitionOfHash(hashNumber(mapPartition), numPartitions);
  return ({ length }) => {
    const partitions = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      partitions[row] = next;
      if (++next === numPartitions) next = 0;
    }
    return partitions;
  };
}

/** 96 bits of hash of each element's packed form, which unlike key equality tells apart all that differs, such as -0. */
function fingerprints({ column, shape, length }: ColumnBatch, codec: ValueCodec): ColumnBatch {
  const read = rowReader(column, shape, codec);
  const words = [0, 1, 2].map(() => new Float64Array(length));
  for (let row = 0; row < length; row++) {
    const bytes = codec.pack(read(row), "element");
    let second = 1;
    let third = 2;
    for (let at = 0; at < bytes.length; at++) {
      second = hashItem(second, bytes[at]);
      third = finishHash(third + bytes[at] + 1);
    }
    words[0][row] = hashText(viewOf(bytes), 0, bytes.length);
    words[1][row] = second;
    words[2][row] = third;
  }
  return zipBatches(...words.map((values) => batchOf(NUMBER, { kind: "number", values }, length)));
}

// RDD is built up in layers, a topic in each file: core, persistence, narrow, combining, wide, pairs, joins, actions,
// reductions, numbers, approximate, saves. Only the top one, in rdd.ts, is exported.
import { inspect } from "node:util";
import { TO_HANDLE } from "../../runtime/closure/types.js";
import type { ActionRun } from "../../runtime/driver/action-run.js";
import type { Action } from "../../runtime/driver/action.js";
import { RddcError } from "../../runtime/errors.js";
import { Call } from "../../runtime/plan/call.js";
import type { Dataset } from "../../runtime/plan/dataset.js";
import { describeLineage } from "../../runtime/plan/describe.js";
import { defaultLayout, layoutOf } from "../../runtime/plan/layouts.js";
import type { Build, Lineage } from "../../runtime/plan/lineage.js";
import type { Layout } from "../../runtime/plan/node.js";
import type { Partitioner } from "../../runtime/plan/partitioner.js";
import { nestedRdd } from "../../runtime/shared/current-task.js";
import type { Context } from "../context/context.js";
import type { Partitioning } from "../types.js";
import type { RDD } from "./rdd.js";

/** The rest of an action, once its RDD has been planned. @internal */
export type ActionBody<R> = (dataset: Dataset, run: ActionRun) => R | Promise<R>;

/** Picks a shuffle's layout, once its inputs have been planned. @internal */
export type LayoutChoice = (inputs: readonly Dataset[]) => Layout;

export abstract class RDDCore {
  /** Unique within its context. */
  readonly id: number;
  /** The context that made it. */
  readonly context: Context;
  /** @internal */
  readonly lineage: Lineage;

  /** @internal */
  constructor(context: Context, lineage: Lineage) {
    this.id = lineage.id;
    this.context = context;
    this.lineage = lineage;
  }

  /** What `setName` gave it. */
  get name(): string | undefined {
    return this.lineage.call.rddName;
  }

  /**
   * Names it, for the UI and `toDebugString`.
   * @example const errors = lines.filter(isError).setName("errors");
   */
  setName(name: string): this {
    this.lineage.call.rddName = new Call("setName").that("name", name, typeof name === "string", "a string");
    return this;
  }

  /**
   * How many partitions it has. A promise, since a source may have to list its files, and a sort to sample.
   * @example await sc.range(0, 100, 1, 4).getNumPartitions() // 4
   */
  getNumPartitions(): Promise<number> {
    return this.act("getNumPartitions", () => (dataset) => dataset.numPartitions);
  }

  /**
   * The partitioner that its keys are known to follow, if any.
   * @example await pairs.partitionBy(4).getPartitioner() // a HashPartitioner
   */
  getPartitioner(): Promise<Partitioner | undefined> {
    return this.act("getPartitioner", () => (dataset) => dataset.layout?.partitioner);
  }

  /**
   * Its lineage: a line for each RDD, with its place in your source and, once a job has planned it, its partitions.
   * @example console.log(counts.toDebugString());
   */
  toDebugString(): string {
    return describeLineage(this.lineage);
  }

  /** A transformation. `build` is given this RDD and `others`, when a job first needs it. @internal */
  derive<U>(call: Call, build: Build, others: readonly RDDCore[] = []): RDD<U> {
    return this.context.createRdd(call, [this, ...others], build);
  }

  /** An action. `prepare` runs at once, to check and copy the arguments; what it throws rejects the action. @internal */
  act<R>(method: string, prepare: (call: Call) => ActionBody<R>): Action<R> {
    const call = new Call(method);
    return this.context.engine.start(call, async (run) => {
      const body = prepare(call);
      if (call.snapshots.length > 0) call.takeClasses(this.lineage.versions);
      return body(await run.resolve(this.lineage), run);
    });
  }

  /** @internal */
  chooseLayout(call: Call, partitioning: Partitioning | undefined, otherwise?: LayoutChoice): LayoutChoice {
    if (partitioning === undefined) return otherwise ?? byDefault(this.context.engine.settings.defaultParallelism);
    return always(layoutOf(call, partitioning));
  }

  /** @internal */
  [TO_HANDLE](path: string): never {
    throw nestedRdd(`A task uses ${path}, the RDD made at ${this.lineage.call.site}`);
  }

  /** @internal */
  [inspect.custom](): string {
    const { method, site } = this.lineage.call;
    return `RDD ${this.id}${this.name === undefined ? "" : ` "${this.name}"`} (${method} at ${site})`;
  }
}

function byDefault(parallelism: number | undefined): LayoutChoice {
  return (inputs) => defaultLayout(inputs, parallelism);
}

function always(layout: Layout): LayoutChoice {
  return () => layout;
}

/** @internal */
export function checkRdd(call: Call, name: string, rdd: RDDCore, context?: object): RDDCore {
  call.that(name, rdd, rdd instanceof RDDCore, "an RDD");
  if (!context || rdd.context === context) return rdd;
  throw new RddcError(
    "mixed-contexts",
    `${call.method} at ${call.site} was given an RDD of another Context. Make all of a job's RDDs from one Context.`,
  );
}

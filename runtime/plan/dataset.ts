// The primitives that the whole API is composed from.
import { MAX_PARTITIONS } from "../arguments.js";
import { RddcError } from "../errors.js";
import type { WriterSpec } from "../io/specs.js";
import type { Call } from "./call.js";
import type { Layout, Node, OperatorNode, Route } from "./node.js";
import type { Combiner, JoinType, LeafOperation, PartitionOf, Step, TaskFunction } from "./stage.js";

/** Where slice `index` of `count` starts among `length` items. Exact, even where the product passes 2^53. */
export function sliceStart(index: number, count: number, length: number): number {
  return index * Math.floor(length / count) + Math.floor((index * (length % count)) / count);
}

/** The whole numbers in [from, to). */
export function indexes(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, at) => from + at);
}

export function sameLayout(a: Layout | undefined, b: Layout | undefined): boolean {
  if (!a || !b || a.routing.numPartitions !== b.routing.numPartitions) return false;
  return a.partitioner === b.partitioner || a.partitioner.equals(b.partitioner);
}

/** A node, and the call that is building on it. What is built keeps the layout, unless a method says otherwise. */
export class Dataset {
  constructor(
    readonly node: Node,
    readonly call: Call,
  ) {}

  static leaf(call: Call, operation: LeafOperation, splits: readonly unknown[], files?: readonly string[]): Dataset {
    const partitioned = { call, inputs: [], numPartitions: splits.length, layout: undefined };
    return new Dataset({ kind: "operator", ...partitioned, operation: () => operation, splits, files }, call);
  }

  /** Inputs that share a layout keep it. */
  static union(call: Call, datasets: readonly Dataset[]): Dataset {
    const inputs = datasets.map(({ node }) => node).filter((node) => node.numPartitions > 0);
    const layout = inputs.every((node) => sameLayout(node.layout, inputs[0].layout)) ? inputs[0]?.layout : undefined;
    const numPartitions = layout?.routing.numPartitions ?? inputs.reduce((sum, node) => sum + node.numPartitions, 0);
    return new Dataset({ kind: "union", call, inputs, numPartitions: withinLimit(call, numPartitions), layout }, call);
  }

  get numPartitions(): number {
    return this.node.numPartitions;
  }

  get layout(): Layout | undefined {
    return this.node.layout;
  }

  /** Says that the operator just added left the keys in `layout`. */
  laidOut(layout: Layout | undefined): Dataset {
    return new Dataset({ ...this.node, layout }, this.call);
  }

  /** Steps that may change keys lose the layout. */
  step(step: Step): Dataset {
    const keepsKeys = step.kind === "filter" || step.kind === "mapValues" || step.kind === "flatMapValues";
    return this.#then(([input]) => ({ kind: "step", input, step }), keepsKeys ? {} : { layout: undefined });
  }

  keys(): Dataset {
    return this.step({ kind: "keys" });
  }

  values(): Dataset {
    return this.step({ kind: "values" });
  }

  /** x becomes [x, 1]. */
  asKeys(): Dataset {
    return this.step({ kind: "pairWith", value: 1 });
  }

  /** Loses the layout. */
  partitions(fn: TaskFunction, ...others: Dataset[]): Dataset {
    return this.#then((inputs) => ({ kind: "partitions", inputs, fn }), { others, layout: undefined });
  }

  /** Loses the layout. */
  stream(fn: TaskFunction): Dataset {
    return this.#then(([input]) => ({ kind: "stream", input, fn }), { layout: undefined });
  }

  /** Joins neighbouring partitions, and loses the layout. */
  coalesce(count: number): Dataset {
    const start = (index: number): number => sliceStart(index, count, this.numPartitions);
    return this.#regroup(indexes(0, count).map((index) => indexes(start(index), start(index + 1))));
  }

  /** Keeps the partitions in [from, to), and loses the layout. */
  select(from: number, to: number): Dataset {
    return this.#regroup(indexes(from, to).map((partition) => [partition]));
  }

  /** Loses the layout. */
  cartesian(other: Dataset): Dataset {
    const rightPartitions = other.numPartitions;
    return this.#then(([left, right]) => ({ kind: "cartesian", left, right, rightPartitions }), {
      others: [other],
      numPartitions: withinLimit(this.call, this.numPartitions * rightPartitions),
      layout: undefined,
    });
  }

  limit(count: number): Dataset {
    return this.#then(([input]) => ({ kind: "limit", input, count }));
  }

  combine(combiner: Combiner, merge: Combiner, partial: boolean): Dataset {
    return this.#then(([input]) => ({ kind: "combine", input, combiner, merge, partial }));
  }

  group(): Dataset {
    return this.#then((inputs) => ({ kind: "group", inputs, cogroup: false }));
  }

  cogroup(others: readonly Dataset[]): Dataset {
    return this.#then((inputs) => ({ kind: "group", inputs, cogroup: true }), { others });
  }

  join(other: Dataset, type: JoinType): Dataset {
    return this.#then(([left, right]) => ({ kind: "join", left, right, type }), { others: [other] });
  }

  sort(ascending: boolean): Dataset {
    return this.#then(([input]) => ({ kind: "sort", input, ascending }));
  }

  count(): Dataset {
    return this.#then(([input]) => ({ kind: "count", input }), { layout: undefined });
  }

  aggregate(combiner: Combiner): Dataset {
    return this.#then(([input]) => ({ kind: "aggregate", input, combiner }), { layout: undefined });
  }

  foreach(fn: TaskFunction): Dataset {
    return this.#then(([input]) => ({ kind: "foreach", input, fn }));
  }

  save(writer: WriterSpec): Dataset {
    return this.#then(([input]) => ({ kind: "save", input, writer }));
  }

  shuffle(route: Route | Layout): Dataset {
    const { call, node } = this;
    const { numPartitions } = route.routing;
    const layout = "partitioner" in route ? route : undefined;
    return new Dataset({ kind: "shuffle", call, inputs: [node], numPartitions, layout, route }, call);
  }

  #regroup(groups: readonly (readonly number[])[]): Dataset {
    const parts = (input: number): PartitionOf[][] =>
      groups.map((group) => group.map((partition) => ({ input, partition })));
    const changes = { numPartitions: groups.length, layout: undefined };
    return this.#then(([input]) => ({ kind: "concat", parts: parts(input) }), changes);
  }

  #then(
    operation: OperatorNode["operation"],
    {
      others = [],
      ...changes
    }: { others?: readonly Dataset[]; numPartitions?: number; layout?: undefined | Layout } = {},
  ): Dataset {
    const { call, numPartitions, layout } = this;
    const inputs = [this, ...others].map(({ node }) => node);
    return new Dataset({ kind: "operator", call, inputs, numPartitions, layout, operation, ...changes }, call);
  }
}

function withinLimit(call: Call, numPartitions: number): number {
  if (numPartitions <= MAX_PARTITIONS) return numPartitions;
  throw new RddcError(
    "too-many-partitions",
    `${call.method} at ${call.site} makes ${numPartitions} partitions, and the limit is ${MAX_PARTITIONS}. ` +
      "Call coalesce on its inputs first.",
  );
}

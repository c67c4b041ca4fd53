// Cuts the graph into stages, at shuffles and at persisted RDDs. Such a stage is cut once and kept on its node, so
// every later job names the same output.
import { latestVersions, type ClassVersions } from "../closure/class-versions.js";
import { registeredSnapshots } from "../closure/registrations.js";
import type { Snapshot } from "../closure/types.js";
import type { Call } from "./call.js";
import { indexes } from "./dataset.js";
import type { CutStage, Node, OperatorNode, UnionNode } from "./node.js";
import { Renewals } from "./renewals.js";
import { isOptimizing } from "./settings.js";
import type { Operation, Operator, OperatorIndex, Output, PartitionOf } from "./stage.js";
import { placementOf } from "./storage-level.js";
import { postOrder } from "./walk.js";

export interface StageRegistry {
  nextStageId(): number;
  /** Told of each new stage. */
  track(stage: CutStage): void;
}

/** The stage that gives the elements of `root` to the driver. */
export function cutResultStage(root: Node, registry: StageRegistry): CutStage {
  cutBoundaries(root, registry);
  return cutStage(root, root.call, { kind: "result" }, [], registry);
}

/** Gives each shuffle and persisted RDD that `root` reads, itself included, its stage. */
function cutBoundaries(root: Node, registry: StageRegistry): void {
  for (const node of postOrder(root, (node) => (stageOf(node) ? [] : node.inputs))) {
    if (node.kind === "shuffle") {
      const { routing, snapshots } = node.route;
      node.stage ??= cutStage(node.inputs[0], node.call, { kind: "shuffle", routing }, snapshots, registry);
    } else if (node.kind === "rdd" && node.persistence.level !== "NONE") {
      const { level } = node.persistence;
      const output = { kind: "store", level, placement: placementOf(level) } as const;
      node.persistence.stage ??= cutStage(node.inputs[0], node.call, output, [], registry);
    }
  }
}

function stageOf(node: Node): CutStage | undefined {
  return node.kind === "shuffle" ? node.stage : node.kind === "rdd" ? node.persistence.stage : undefined;
}

export function cutStage(
  root: Node,
  call: Call,
  output: Output,
  outputSnapshots: readonly Snapshot[],
  registry: StageRegistry,
): CutStage {
  const nodes = postOrder(skipRdds(root), inputsInStage);
  const parents = new Set(nodes.flatMap((node) => stageOf(node) ?? []));
  const calls = new Set(nodes.flatMap((node) => (node.kind === "operator" ? node.call : [])));
  const named = [
    ...outputSnapshots,
    ...[...calls].flatMap((call) => call.snapshots),
    // The output's own call may have a partitioner, which is given keys.
    ...[...calls, call].flatMap(({ versions }) => [...(versions?.values() ?? [])]),
  ];
  const arriving = [...parents, ...calls].flatMap((holder) => holder.classes);
  const latest = latestVersions([...named, ...arriving, ...registeredSnapshots()]);
  const classes = [...new Set(latest.values())];
  const snapshots = [...new Set([...named, ...classes])];
  const { operators, splits } = new StageBody(nodes, latest);
  const stage: CutStage = {
    plan: {
      id: registry.nextStageId(),
      origin: call.origin,
      numPartitions: root.numPartitions,
      operators,
      output,
      optimize: isOptimizing(),
      snapshots: snapshots.map(({ id }) => id),
    },
    parents: [...parents],
    snapshots,
    classes,
    lease: { ended: false },
    split: ({ input, partition }) => splits.get(input)?.[partition],
  };
  registry.track(stage);
  return stage;
}

/** The operators between `root` and the stages before it, each once. */
class StageBody {
  readonly operators: Operator[] = [];
  readonly splits = new Map<OperatorIndex, OperatorNode["splits"]>();
  readonly #indexes = new Map<Node, OperatorIndex>();
  readonly #renewals: Renewals;

  constructor(nodes: readonly Node[], latest: ClassVersions) {
    this.#renewals = new Renewals(latest);
    for (const node of nodes) this.#indexes.set(node, this.#add(node));
  }

  #add(node: Node): OperatorIndex {
    const { call } = node;
    if (node.kind === "shuffle" || node.kind === "rdd") {
      return this.#push(
        { kind: node.kind === "shuffle" ? "shuffled" : "stored", stage: stageOf(node)!.plan.id },
        call,
        [],
      );
    }
    const nodes = inputsInStage(node);
    const inputs = nodes.map((input) => this.#indexes.get(input)!);
    if (node.kind === "union")
      return this.#push({ kind: "concat", parts: partsOfUnion(node, nodes, inputs) }, call, inputs);
    if (node.splits) this.splits.set(this.operators.length, node.splits);
    const operation = node.operation(inputs);
    const renewed = inputs.map((input) => {
      const step = this.#renewals.stepBefore(operation, call, input);
      return step ? this.#push({ kind: "step", input, step }, call, [input]) : input;
    });
    return this.#push(node.operation(renewed), call, renewed);
  }

  #push(operation: Operation, call: Call, inputs: readonly OperatorIndex[]): OperatorIndex {
    const index = this.operators.push({ ...operation, origin: call.origin }) - 1;
    this.#renewals.record(index, operation, call, inputs);
    return index;
  }
}

function inputsInStage(node: Node): readonly Node[] {
  if (stageOf(node)) return [];
  return node.kind === "union" ? flattenUnion(node) : node.inputs.map(skipRdds);
}

/** An RDD that is not persisted leaves no trace in a stage. */
function skipRdds(node: Node): Node {
  while (node.kind === "rdd" && !stageOf(node)) node = node.inputs[0];
  return node;
}

/** Nested unions become one, or a chain of n would list n²/2 partitions. */
function flattenUnion(union: UnionNode): Node[] {
  const inputs: Node[] = [];
  const pending: Node[] = [union];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = skipRdds(next);
    if (node.kind !== "union" || Boolean(node.layout) !== Boolean(union.layout)) inputs.push(node);
    else for (const input of node.inputs.toReversed()) pending.push(input);
  }
  return inputs;
}

function partsOfUnion(union: UnionNode, nodes: readonly Node[], inputs: readonly OperatorIndex[]): PartitionOf[][] {
  const partitionsOf = ({ numPartitions }: Node): number[] => indexes(0, numPartitions);
  if (union.layout) return partitionsOf(union).map((partition) => inputs.map((input) => ({ input, partition })));
  return nodes.flatMap((node, at) => partitionsOf(node).map((partition) => [{ input: inputs[at], partition }]));
}

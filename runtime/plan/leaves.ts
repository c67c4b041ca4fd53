import type { LeafOperation, Operation, PartitionOf, StagePlan } from "./stage.js";

/** One partition of an operator whose data comes from outside the task. */
export interface Leaf extends PartitionOf {
  readonly operation: LeafOperation;
}

const LEAF_KINDS: ReadonlySet<string> = new Set(["read", "range", "literal", "hadoop", "stored", "shuffled"]);

export function isLeaf(operation: Operation): operation is LeafOperation {
  return LEAF_KINDS.has(operation.kind);
}

/** The partitions that one partition of `operation` is computed from. */
export function inputsOf(operation: Operation, partition: number): readonly PartitionOf[] {
  if (isLeaf(operation)) return [];
  switch (operation.kind) {
    case "concat":
      return operation.parts[partition];
    case "cartesian":
      return [
        { input: operation.left, partition: Math.floor(partition / operation.rightPartitions) },
        { input: operation.right, partition: partition % operation.rightPartitions },
      ];
    case "join":
      return [operation.left, operation.right].map((input) => ({ input, partition }));
    case "partitions":
    case "group":
      return operation.inputs.map((input) => ({ input, partition }));
    default:
      return [{ input: operation.input, partition }];
  }
}

export function partitionKey({ input, partition }: PartitionOf): string {
  return `${input}:${partition}`;
}

/** All that a backend must supply to one task, each once. */
export function leavesOf(plan: StagePlan, partition: number): Leaf[] {
  const leaves: Leaf[] = [];
  const seen = new Set<string>();
  const pending: PartitionOf[] = [{ input: plan.operators.length - 1, partition }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const key = partitionKey(next);
    if (seen.has(key)) continue;
    seen.add(key);
    const operation = plan.operators[next.input];
    if (isLeaf(operation)) leaves.push({ ...next, operation });
    for (const input of inputsOf(operation, next.partition).toReversed()) pending.push(input);
  }
  return leaves;
}

// What is known of a stage before it runs. It refers to nothing of the driver's, so it keeps no output alive.
import type { Stage } from "../../plan/backend.js";
import type { Operator, Origin, SnapshotId } from "../../plan/stage.js";
import { viewOfCall, viewOfStage } from "../activity.js";
import type { CaptureView, OperationView, StageOutline } from "../views.js";
import { CaptureReader } from "./captures.js";
import { SourceReader } from "./source.js";

const MAX_OPERATORS = 100;
const MAX_CAPTURES = 100;
/** Operators whose rows a loop reads directly, and those that a loop feeds directly. */
const LOOP_STARTS = new Set<Operator["kind"]>(["step", "read", "range", "literal", "stored", "shuffled"]);
const LOOP_ENDS = new Set<Operator["kind"]>(["step", "combine", "count", "aggregate"]);

export class Outlines {
  readonly #source = new SourceReader();
  readonly #captures = new CaptureReader();
  readonly #known = new WeakMap<Stage, StageOutline>();

  of(stage: Stage): StageOutline {
    if (!this.#known.has(stage)) this.#known.set(stage, this.#outline(stage));
    return this.#known.get(stage)!;
  }

  #outline(stage: Stage): StageOutline {
    const { plan } = stage;
    const operators = plan.operators.slice(0, MAX_OPERATORS);
    const groups = groupsOf(operators);
    const omitted = plan.operators.length - operators.length;
    const last = operators.at(-1)!;
    if (omitted > 0) groups.push([{ method: `and ${omitted} more`, site: "" }]);
    else if (!isSameCall(last.origin, plan.origin)) {
      // The call that shuffles has no operator on this side. The loop of the last steps writes its rows.
      if (last.kind !== "step") groups.push([]);
      groups.at(-1)!.push(viewOfCall(plan.origin));
    }
    const origins = [...operators.filter(({ kind }) => kind !== "stored"), plan].map(({ origin }) => origin);
    return {
      ...viewOfStage(plan),
      id: plan.id,
      parents: stage.parents.map((parent) => parent.plan.id),
      partitions: plan.numPartitions,
      output: plan.output.kind,
      optimized: plan.optimize,
      groups,
      source: this.#source.excerpts(new Set(origins.map(({ site }) => site))),
      captures: this.#capturesOf(stage, operators),
    };
  }

  /** The largest first. */
  #capturesOf({ snapshots }: Stage, operators: readonly Operator[]): CaptureView[] {
    const byId = new Map(snapshots.map((snapshot) => [snapshot.id, snapshot]));
    const captures = new Map<string, CaptureView>();
    for (const operator of operators) {
      const { method, site } = viewOfCall(operator.origin);
      for (const id of functionsOf(operator)) {
        for (const capture of this.#captures.read(byId.get(id)!, `${method} at ${site}`)) {
          captures.set(`${capture.name} ${capture.usedBy}`, capture);
        }
      }
    }
    return [...captures.values()].sort((a, b) => (b.bytes ?? 0) - (a.bytes ?? 0)).slice(0, MAX_CAPTURES);
  }
}

/** One call may become several operators, which are shown as one operation. */
function groupsOf(operators: readonly Operator[]): OperationView[][] {
  const groups: OperationView[][] = [];
  operators.forEach((operator, index) => {
    const previous: Operator | undefined = operators[index - 1];
    const follows = "input" in operator && operator.input === index - 1;
    if (previous && previous.kind !== "stored" && isSameCall(previous.origin, operator.origin)) return;
    const reads = operator.kind === "shuffled" ? "shuffle" : operator.kind === "stored" ? "cache" : undefined;
    const operation = { ...viewOfCall(operator.origin), reads } as const;
    if (follows && LOOP_STARTS.has(previous.kind) && LOOP_ENDS.has(operator.kind)) groups.at(-1)!.push(operation);
    else groups.push([operation]);
  });
  return groups;
}

function isSameCall(a: Origin, b: Origin): boolean {
  return a.method === b.method && a.site === b.site && a.rddId === b.rddId;
}

function functionsOf(operator: Operator): SnapshotId[] {
  const holders = [
    "step" in operator ? operator.step : operator,
    ...("combiner" in operator ? [operator.combiner] : []),
    ...("merge" in operator ? [operator.merge] : []),
  ];
  return holders.flatMap((holder) => [
    ...("fn" in holder ? [holder.fn.snapshot] : []),
    ...("create" in holder ? [holder.create.snapshot] : []),
    ...("add" in holder ? [holder.add.snapshot] : []),
  ]);
}

import type { Stage } from "../../plan/backend.js";
import { leavesOf, type Leaf } from "../../plan/leaves.js";
import type { RangeSplit } from "../../plan/stage.js";
import { StageRun, viewOfStage } from "../activity.js";
import type { Bar } from "./lines.js";

/** A task that has read as much as its peers did may still have far to go. */
const MOST_OF_A_TASK = 0.95;

/** A running stage, and a guess at how far it has come. */
export class StageEstimate extends StageRun {
  /** `rowsWrittenBy` answers for the stages that have run lately. */
  constructor(
    readonly stage: Stage,
    private readonly rowsWrittenBy: (stageId: number) => number | undefined,
  ) {
    super(stage);
  }

  bar(now: number): Bar {
    const { plan } = this.stage;
    const { planned, succeeded, failed } = this.totals;
    const elapsed = Math.max(1, now - this.start!);
    const rowsPerTask = this.#rowsPerTask();
    let done = succeeded;
    if (rowsPerTask) for (const task of this.running) done += Math.min(MOST_OF_A_TASK, task.rowsRead / rowsPerTask);
    return {
      stageId: plan.id,
      ...viewOfStage(plan),
      planned,
      succeeded,
      failed,
      fraction: Math.min(1, done / planned),
      rowsPerSecond: (1000 * this.rowsRead) / elapsed,
      timeLeft: done > 0 ? elapsed * Math.max(0, planned / done - 1) : undefined,
    };
  }

  /** What finished tasks read; before there are any, what the plan says. NaN if it does not, as for files. */
  #rowsPerTask(): number {
    if (this.totals.succeeded > 0) return this.totals.rowsRead / this.totals.succeeded;
    const [task] = this.running;
    return task ? leavesOf(this.stage.plan, task.partition).reduce((rows, leaf) => rows + this.#rowsIn(leaf), 0) : NaN;
  }

  #rowsIn(leaf: Leaf): number {
    const { operation } = leaf;
    if (operation.kind === "range") {
      const { from, to } = this.stage.split(leaf) as RangeSplit;
      return to - from;
    }
    if (operation.kind !== "shuffled" && operation.kind !== "stored") return NaN;
    const { id, output, numPartitions } = this.stage.parents.find(({ plan }) => plan.id === operation.stage)!.plan;
    return (this.rowsWrittenBy(id) ?? NaN) / (output.kind === "shuffle" ? output.routing.numPartitions : numPartitions);
  }
}

import type { Listener } from "../../driver/engine.js";
import type { EngineEvent } from "../../plan/events.js";
import { Activity } from "../activity.js";
import { StageEstimate } from "./estimate.js";
import { Terminal, type BarSource } from "./terminal.js";

const REMEMBERED_STAGES = 256;

/** A bar on stderr for each running stage of one Context. */
export class Progress implements Listener {
  readonly #terminal = Terminal.acquire();
  readonly #rowsWritten = new Map<number, number>();
  readonly #activity = new Activity((stage) => new StageEstimate(stage, (id) => this.#rowsWritten.get(id)));

  readonly #bars: BarSource = () => {
    const now = performance.now();
    const running = this.#activity.runs().filter((run) => run.start !== undefined && !run.isComplete);
    return running.map((run) => run.bar(now)).sort((a, b) => a.stageId - b.stageId);
  };

  onEvent(event: EngineEvent): void {
    this.#activity.apply(event, performance.now());
    if (event.type === "job-start") this.#terminal.show(this.#bars);
    else if (event.type === "job-end" && this.#activity.isIdle) this.#terminal.hide(this.#bars);
    else if (event.type === "task-end" && event.metrics) this.#remember(event.task.stageId, event.metrics.rowsWritten);
  }

  onStop(): void {
    this.#terminal.release();
  }

  #remember(stageId: number, rows: number): void {
    const written = this.#rowsWritten;
    written.set(stageId, (written.get(stageId) ?? 0) + rows);
    if (written.size > REMEMBERED_STAGES) written.delete(written.keys().next().value!);
  }
}

// Runs tasks, one at a time: blocks in, blocks out. It knows nothing of threads or Spark.
import { isEngineFrame, mapStack } from "../closure/stack.js";
import { SnapshotStore } from "../closure/store.js";
import { packThrown } from "../codec/failure.js";
import type { ValueCodec } from "../codec/types.js";
import { createValueCodec, NO_CLASSES } from "../codec/value-codec.js";
import { RddcError } from "../errors.js";
import { LoopCompiler } from "../fuse/compile.js";
import type { TaskIdentity } from "../plan/events.js";
import type { StagePlan } from "../plan/stage.js";
import { SharedVariables } from "../shared/task-scope.js";
import { TaskFailure } from "./failure.js";
import { writeOutput } from "./output.js";
import { Task } from "./task.js";
import type { TaskHost, TaskReport } from "./types.js";

const MAX_CAUSES = 8;

export class Executor {
  readonly snapshots: SnapshotStore = new SnapshotStore();
  private readonly shared = new SharedVariables();
  private readonly compiler = new LoopCompiler();

  /** Rejects with a `TaskFailure`. A host that has thrown must remember so itself, as the user's code may catch it. */
  async runTask(plan: StagePlan, identity: TaskIdentity, host: TaskHost): Promise<TaskReport> {
    const scope = this.shared.beginTask(identity);
    let codec: ValueCodec | undefined;
    try {
      const restored = await this.snapshots.open(plan.snapshots, scope.revive);
      codec = restored.codec;
      const task = new Task(plan, identity, host, restored, this.compiler);
      try {
        for (const pending of writeOutput(task)) await pending;
      } finally {
        await Promise.allSettled(task.closing);
      }
      return { updates: scope.updates(codec), warnings: task.warnings, metrics: task.metrics };
    } catch (thrown) {
      this.mapStacks(thrown, plan);
      throw new TaskFailure(packThrown(codec ?? createValueCodec(NO_CLASSES), thrown).slice(), mayPassNextTime(thrown));
    } finally {
      scope.end();
    }
  }

  dispose(): Promise<void> {
    return this.shared.dispose();
  }

  private mapStacks(thrown: unknown, plan: StagePlan): void {
    const origins = plan.operators.map((operator) => operator.origin);
    for (let error = thrown, depth = 0; error instanceof Error && depth < MAX_CAUSES; error = error.cause, depth++) {
      if (typeof error.stack !== "string") continue;
      const lines = this.compiler.mapFrames(error.stack, origins).split("\n");
      // Reflect.set, as the error may be frozen.
      Reflect.set(error, "stack", mapStack(lines.filter((line) => !isEngineFrame(line)).join("\n")));
    }
  }
}

/** rddc's own errors are about the program or its data, unless they come from a child process or the system. */
function mayPassNextTime(thrown: unknown): boolean {
  return (
    !(thrown instanceof RddcError) ||
    thrown.code.startsWith("pipe-") ||
    Object.hasOwn(Object(thrown.cause) as object, "errno")
  );
}

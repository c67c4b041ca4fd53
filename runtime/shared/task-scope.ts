// A worker's side of the shared variables.
import type { Handle, Restored, ReviveHandle } from "../closure/types.js";
import type { ValueCodec } from "../codec/types.js";
import type { TaskIdentity } from "../plan/events.js";
import { HashPartitioner, KeyRanges } from "../plan/partitioner.js";
import type { SnapshotId } from "../plan/stage.js";
import type { AccumulatorUpdate } from "../task/types.js";
import { setCurrentTask } from "./current-task.js";
import { disposeAll, ExecutorState } from "./executor-state.js";
import type { AccumulatorRecipe, HandleType, PartitionerRecipe, PerExecutorRecipe } from "./recipes.js";
import { openAccumulator, WriteOnly, type TaskAccumulator } from "./task-accumulators.js";

export interface TaskScope {
  readonly revive: ReviveHandle;
  /** What the task added to accumulators. Call it once, when the task has succeeded. */
  updates(codec: ValueCodec): AccumulatorUpdate[];
  end(): void;
}

interface RunningTask {
  readonly accumulators: Map<SnapshotId, TaskAccumulator>;
  restored?: Restored;
}

export class SharedVariables {
  readonly #states = new Map<SnapshotId, ExecutorState<unknown>>();
  #running: RunningTask | undefined;
  /** Above zero while something is restored that outlives the task. */
  #lasting = 0;

  beginTask({ stageId, partitionId, attempt }: TaskIdentity): TaskScope {
    const task: RunningTask = { accumulators: new Map() };
    this.#running = task;
    setCurrentTask(Object.freeze({ stageId, partitionId, attempt }));
    return {
      revive: (handle, restored) => this.#revive(task, handle, (task.restored = restored)),
      updates: (codec) =>
        [...task.accumulators].flatMap(([accumulatorId, accumulator]) => {
          const update = accumulator.update();
          return update ? [{ accumulatorId, bytes: new Uint8Array(codec.pack(update.state, "accumulator")) }] : [];
        }),
      end: () => {
        this.#running = undefined;
        setCurrentTask(undefined);
      },
    };
  }

  async dispose(): Promise<void> {
    const states = [...this.#states.values()];
    this.#states.clear();
    await disposeAll(states);
  }

  /** The id of each of these handles is that of its snapshot. */
  #revive(task: RunningTask, { type, id }: Handle<SnapshotId>, restored: Restored): unknown {
    switch (type as HandleType) {
      case "broadcast":
        return Object.freeze({ value: this.#restoreLasting(() => restored.shared(id)) });
      case "per-executor":
        return this.#executorState(id, restored);
      case "accumulator":
        return this.#lasting > 0 ? this.#forwarder(id, restored) : accumulatorOf(task, id, restored).face;
      case "partitioner": {
        const recipe = restored.shared(id) as PartitionerRecipe;
        if (recipe.kind === "hash") return new HashPartitioner(recipe.numPartitions);
        return new KeyRanges(recipe.bounds, recipe.ascending);
      }
    }
  }

  #executorState(id: SnapshotId, restored: Restored): ExecutorState<unknown> {
    let state = this.#states.get(id);
    if (!state) {
      state = new ExecutorState(this.#restoreLasting(() => restored.copy(id)) as PerExecutorRecipe);
      this.#states.set(id, state);
    }
    return state;
  }

  #restoreLasting(restore: () => unknown): unknown {
    this.#lasting++;
    try {
      return restore();
    } finally {
      this.#lasting--;
    }
  }

  /** An accumulator inside a lasting value adds for whichever task is running. */
  #forwarder(id: SnapshotId, restored: Restored): WriteOnly {
    return new WriteOnly((restored.copy(id) as AccumulatorRecipe).name, (x) => {
      const task = this.#running;
      if (task?.restored) accumulatorOf(task, id, task.restored).face.add(x);
    });
  }
}

function accumulatorOf(task: RunningTask, id: SnapshotId, restored: Restored): TaskAccumulator {
  let accumulator = task.accumulators.get(id);
  if (!accumulator) {
    accumulator = openAccumulator(restored.copy(id) as AccumulatorRecipe);
    task.accumulators.set(id, accumulator);
  }
  return accumulator;
}

// What one job still has to compute. It grows by demand, from the result's partitions back to whatever exists already.
// A task's inputs are looked at again when it is about to start, so recovery is the same walk as planning.
import type { Stage } from "../plan/backend.js";
import { leavesOf, type Leaf } from "../plan/leaves.js";
import type { BlockStore } from "../storage/block-store.js";
import type { StageOutput } from "../storage/stage-output.js";
import { ReadyTasks } from "./ready-tasks.js";

/** A task, or the point at which every task of a shuffle has finished. */
interface Node {
  /** How many nodes it waits for. */
  blockers: number;
  readonly dependents: Node[];
}

/** A leaf that reads another stage's output. */
export interface Dependency {
  readonly leaf: Leaf;
  readonly source: StageTasks;
  readonly output: StageOutput;
}

export class Task implements Node {
  readonly owner: StageTasks;
  readonly partition: number;
  /** The leaves whose data the stage itself supplies. */
  readonly splits: Leaf[] = [];
  readonly dependencies: Dependency[] = [];
  readonly dependents: Node[] = [];
  blockers = 0;
  /** From when it is demanded until its output exists. */
  isWanted = false;
  /** It replaces lost output, or makes the input of a task that does. */
  isRecovery = false;
  attempts = 0;
  failures = 0;
  /** How often its output was found damaged. */
  losses = 0;

  constructor(owner: StageTasks, partition: number) {
    this.owner = owner;
    this.partition = partition;
  }
}

export interface StageTasks {
  readonly stage: Stage;
  /** A "result" stage has none. */
  readonly output: StageOutput | undefined;
  readonly tasks: Map<number, Task>;
  readonly parents: ReadonlyMap<number, Stage>;
  barrier: Node | undefined;
}

export class TaskGraph {
  readonly ready = new ReadyTasks<Task>();
  /** The stages that the job runs or reads. */
  readonly stages = new Map<number, StageTasks>();
  private readonly store: BlockStore;
  private readonly onPlanned: (stageId: number, count: number) => void;

  constructor(store: BlockStore, onPlanned: (stageId: number, count: number) => void) {
    this.store = store;
    this.onPlanned = onPlanned;
  }

  demand(stage: Stage, partitions: readonly number[]): void {
    const owner = this.tasksOf(stage);
    const demanded: Task[] = [];
    for (const partition of partitions) {
      // One partition's ancestors at a time, so that the inputs of a zip are made side by side.
      const from = demanded.length;
      this.want(owner, partition, demanded);
      this.planAll(demanded, from);
    }
    this.announce(demanded);
  }

  /** Whether the task can start. If not, it becomes ready again when its inputs have been made again. */
  confirm(task: Task): boolean {
    const demanded: Task[] = [];
    this.blockOnInputs(task, demanded);
    this.planAll(demanded, 0);
    this.announce(demanded);
    return task.blockers === 0;
  }

  /** Puts the task ahead of the others, so that a job that is going to fail does so soon. */
  retry(task: Task): void {
    this.enqueue(task, true);
  }

  /** The task's output exists. */
  complete(task: Task): void {
    this.unwant(task);
    this.unblockDependents(task, true);
  }

  /** Gives up every claim on storage. */
  dissolve(): void {
    for (const { tasks } of this.stages.values()) {
      for (const task of tasks.values()) if (task.isWanted) this.unwant(task);
    }
  }

  taskOf(owner: StageTasks, partition: number): Task {
    let task = owner.tasks.get(partition);
    if (task !== undefined) return task;
    owner.tasks.set(partition, (task = new Task(owner, partition)));
    for (const leaf of leavesOf(owner.stage.plan, partition)) {
      const { operation } = leaf;
      if (operation.kind === "stored" || operation.kind === "shuffled") {
        const source = this.tasksOf(owner.parents.get(operation.stage)!);
        task.dependencies.push({ leaf, source, output: source.output! });
      } else {
        task.splits.push(leaf);
      }
    }
    return task;
  }

  private tasksOf(stage: Stage): StageTasks {
    const { plan } = stage;
    let tasks = this.stages.get(plan.id);
    if (tasks === undefined) {
      const output = plan.output.kind === "result" ? undefined : this.store.outputOf(plan);
      const parents = new Map(stage.parents.map((parent) => [parent.plan.id, parent]));
      this.stages.set(plan.id, (tasks = { stage, output, parents, tasks: new Map(), barrier: undefined }));
    }
    return tasks;
  }

  private want(owner: StageTasks, partition: number, demanded: Task[], reader?: Task): Task {
    const task = this.taskOf(owner, partition);
    if (task.isWanted) return task;
    task.isWanted = true;
    const wasLost = owner.output?.counted.has(partition) && !owner.output.evicted.has(partition);
    task.isRecovery = Boolean(wasLost || reader?.isRecovery);
    for (const { output, leaf } of task.dependencies) if (!output.isShuffle) this.store.claim(output, leaf.partition);
    demanded.push(task);
    return task;
  }

  private unwant(task: Task): void {
    task.isWanted = false;
    for (const { output, leaf } of task.dependencies) if (!output.isShuffle) this.store.unclaim(output, leaf.partition);
  }

  /** `demanded` grows as it is walked. */
  private planAll(demanded: Task[], from: number): void {
    for (let index = from; index < demanded.length; index++) {
      const task = demanded[index];
      this.blockOnInputs(task, demanded);
      if (task.blockers === 0) this.enqueue(task, false);
    }
  }

  private blockOnInputs(task: Task, demanded: Task[]): void {
    for (const { leaf, source, output } of task.dependencies) {
      if (output.canServe(leaf.partition)) continue;
      block(
        task,
        output.isShuffle ? this.barrierOf(source, output, demanded) : this.want(source, leaf.partition, demanded, task),
      );
    }
  }

  private barrierOf(source: StageTasks, output: StageOutput, demanded: Task[]): Node {
    if (source.barrier !== undefined && source.barrier.blockers > 0) return source.barrier;
    source.barrier = { blockers: 0, dependents: [] };
    for (let partition = 0; partition < output.numPartitions; partition++) {
      if (output.get(partition) === undefined) block(source.barrier, this.want(source, partition, demanded));
    }
    return source.barrier;
  }

  private unblockDependents(node: Node, urgent: boolean): void {
    for (const dependent of node.dependents.splice(0)) {
      if (--dependent.blockers > 0) continue;
      if (dependent instanceof Task) this.enqueue(dependent, urgent);
      else this.unblockDependents(dependent, false);
    }
  }

  private enqueue(task: Task, urgent: boolean): void {
    const stored = task.dependencies.find(({ output }) => !output.isShuffle);
    this.ready.add(task, stored?.output.get(stored.leaf.partition)?.writer, urgent);
  }

  private announce(demanded: readonly Task[]): void {
    const counts = new Map<StageTasks, number>();
    for (const { owner } of demanded) counts.set(owner, (counts.get(owner) ?? 0) + 1);
    for (const [{ stage }, count] of [...counts].reverse()) this.onPlanned(stage.plan.id, count);
  }
}

function block(node: Node, on: Node): void {
  node.blockers++;
  on.dependents.push(node);
}

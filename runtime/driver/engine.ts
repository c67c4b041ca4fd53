// What lies behind a Context: its settings, its backend, and the actions that are running.
import { RddcError } from "../errors.js";
import type { Backend } from "../plan/backend.js";
import type { Call } from "../plan/call.js";
import type { StageRegistry } from "../plan/cut.js";
import type { EngineEvent } from "../plan/events.js";
import type { CutStage, Persistence } from "../plan/node.js";
import { disposeAll, type ExecutorState } from "../shared/executor-state.js";
import { openMonitors } from "../ui/monitors.js";
import { ActionRun } from "./action-run.js";
import { cancellable, type Action } from "./action.js";
import { openBackend } from "./backends.js";
import { Ledger } from "./ledger.js";
import type { Settings } from "./options.js";
import { Releaser } from "./releaser.js";
import { WarningLog } from "./warnings.js";

export interface Listener {
  onEvent?(event: EngineEvent): void;
  /** Awaited by `stop`, after the last event. */
  onStop?(): void | Promise<void>;
}

/** Spark's own default, while it has no executors to count. */
const CLUSTER_PARALLELISM = 2;

export class Engine implements StageRegistry {
  readonly backend: Promise<Backend>;
  readonly uiUrl: Promise<string | undefined>;
  readonly parallelism: number;
  readonly releaser: Releaser;
  readonly ledger = new Ledger((event) => this.emit(event));
  readonly listeners = new Set<Listener>();
  /** The driver's own `perExecutor` values. */
  readonly states = new Set<Pick<ExecutorState<unknown>, "dispose">>();
  /** The running stages that only look at data. The job that follows reads it again, and gives their warnings. */
  readonly probes = new Set<number | undefined>();
  checkpointDir: string | undefined;
  readonly #opened: Promise<Backend>;
  readonly #warnings = new WarningLog();
  readonly #running = new Map<AbortController, Promise<unknown>>();
  readonly #nextIds = { rdd: 0, stage: 0, job: 0 };
  #stopped: Promise<void> | undefined;

  constructor(readonly settings: Settings) {
    const { master, appName, memoryBytes, localDir, maxAttempts, spark, threads } = settings;
    const emit = (event: EngineEvent): void => this.emit(event);
    this.#opened = openBackend({ master, appName, memoryBytes, localDir, maxAttempts, spark, emit }, threads);
    const monitors = openMonitors(settings, this.listeners);
    this.uiUrl = monitors ?? Promise.resolve(undefined);
    // Jobs wait for the backend, so the monitors miss no event.
    this.backend = monitors ? Promise.all([this.#opened, monitors]).then(([backend]) => backend) : this.#opened;
    // The first action reports a backend or a monitor that failed to open.
    this.backend.catch(() => {});
    this.releaser = new Releaser(this.backend);
    this.parallelism = settings.defaultParallelism ?? threads ?? CLUSTER_PARALLELISM;
  }

  nextRddId(): number {
    return this.#nextIds.rdd++;
  }

  nextStageId(): number {
    return this.#nextIds.stage++;
  }

  nextJobId(): number {
    return this.#nextIds.job++;
  }

  track(stage: CutStage): void {
    this.releaser.track(stage);
  }

  /** Drops the cached copy of an RDD. If it is still persisted, the next job caches it anew. */
  async evict(persistence: Persistence): Promise<void> {
    const { stage } = persistence;
    if (!stage) return;
    persistence.stage = undefined;
    stage.lease.ended = true;
    await this.releaser.releaseStage(stage.plan.id);
  }

  emit(event: EngineEvent): void {
    if (event.type === "warning" && !this.probes.has(event.stageId)) this.#warnings.add(event.warning);
    for (const listener of this.listeners) listener.onEvent?.(event);
  }

  /**
   * `body` starts at once, so what it copies before it first waits is copied at the call. An action that pauses, as an
   * iterator does, `continues` its first run.
   */
  start<T>(call: Call, body: (run: ActionRun) => Promise<T>, continues?: ActionRun): Action<T> {
    const controller = new AbortController();
    const work = (async () => {
      this.checkRunning(call);
      try {
        return await body(new ActionRun(this, call, controller.signal, continues));
      } catch (error) {
        throw call.blame(error);
      }
    })().finally(() => {
      this.#running.delete(controller);
      if (this.#running.size === 0) this.#warnings.flush();
    });
    this.#running.set(controller, work);
    return cancellable(work, controller, call);
  }

  checkRunning(call: Call): void {
    if (!this.#stopped) return;
    throw new RddcError(
      "context-stopped",
      `${call.method} at ${call.site} used a Context after stop(). Make a new one.`,
    );
  }

  cancelAll(why: string): void {
    for (const controller of this.#running.keys()) controller.abort(new RddcError("cancelled", why));
  }

  stop(): Promise<void> {
    return (this.#stopped ??= this.#stop());
  }

  async #stop(): Promise<void> {
    this.cancelAll("The action was cancelled, because its Context was stopped. Await actions before stop().");
    await Promise.allSettled([...this.#running.values(), this.uiUrl]);
    this.releaser.close();
    try {
      await (await this.#opened.catch(() => undefined))?.stop();
      await disposeAll(this.states);
    } finally {
      for (const listener of this.listeners) await listener.onStop?.();
    }
  }
}

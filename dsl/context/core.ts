// Context is built up in layers, a topic in each file: core, sources, files, context. Only the top one is exported.
import { randomUUID } from "node:crypto";
import { inspect } from "node:util";
import { TO_HANDLE } from "../../runtime/closure/types.js";
import { Engine } from "../../runtime/driver/engine.js";
import { resolveSettings, type ContextOptions } from "../../runtime/driver/options.js";
import { fileSystemOf } from "../../runtime/io/file-system.js";
import { Call } from "../../runtime/plan/call.js";
import { Lineage, type Build } from "../../runtime/plan/lineage.js";
import { currentTask, nestedRdd } from "../../runtime/shared/current-task.js";
import { checkRdd, type RDDCore } from "../rdd/core.js";
import { RDD } from "../rdd/rdd.js";
import type { Context } from "./context.js";

export abstract class ContextCore {
  /** The partitions of `parallelize` and `range`, where the call names none: the option, or else the threads. */
  readonly defaultParallelism: number;
  /** Where the live UI is served, if the option `ui` is set. */
  readonly uiUrl: Promise<string | undefined>;
  /** @internal */
  readonly engine: Engine;

  constructor(options: ContextOptions = {}) {
    if (currentTask()) throw nestedRdd(`A task makes a Context at ${new Call("Context").site}`);
    this.engine = new Engine(resolveSettings(options, process.env));
    this.defaultParallelism = this.engine.parallelism;
    this.uiUrl = this.engine.uiUrl;
  }

  /**
   * Sets the folder under which `rdd.checkpoint()` writes. Its files stay when the program ends.
   * @example sc.setCheckpointDir("checkpoints");
   */
  setCheckpointDir(path: string): void {
    new Call("setCheckpointDir").text("path", path);
    this.engine.checkpointDir = `${fileSystemOf(path).resolve(path)}/${randomUUID()}`;
  }

  /**
   * Cancels every running action. The context stays usable.
   * @example process.once("SIGUSR2", () => sc.cancelAllJobs());
   */
  cancelAllJobs(): void {
    this.engine.cancelAll("The action was cancelled by cancelAllJobs().");
  }

  /**
   * Cancels what is running, ends the workers and removes scratch files. A program that just ends need not call it.
   * @example await sc.stop();
   */
  stop(): Promise<void> {
    return this.engine.stop();
  }

  /**
   * The same as `stop`.
   * @example await using sc = new Context();
   */
  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  /** Begins a call that needs a running context. @internal */
  call(method: string): Call {
    const call = new Call(method);
    this.engine.checkRunning(call);
    return call;
  }

  /** @internal */
  createRdd<T>(call: Call, parents: readonly RDDCore[], build: Build): RDD<T> {
    const lineages = parents.map((parent) => checkRdd(call, "the other RDD", parent, this).lineage);
    return RDD.of(this as ContextCore as Context, new Lineage(this.engine.nextRddId(), call, lineages, build));
  }

  /** @internal */
  [TO_HANDLE](path: string): never {
    throw nestedRdd(`A task uses ${path}, a Context`);
  }

  /** @internal */
  [inspect.custom](): string {
    return `Context (${this.engine.settings.master})`;
  }
}

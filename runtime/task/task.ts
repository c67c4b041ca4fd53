// One attempt at one partition: its functions, its memory and its counters.
import { inspectClosure } from "../closure/inspect.js";
import type { Restored } from "../closure/types.js";
import type { ValueCodec } from "../codec/types.js";
import { createBuiltin } from "../builtins/index.js";
import { RddcError } from "../errors.js";
import { BUILTIN_TEMPLATES, capturesOfBuiltin } from "../fuse/builtin-templates.js";
import type { LoopCompiler } from "../fuse/compile.js";
import { fuse } from "../fuse/fuse.js";
import type { FusedCombiner } from "../fuse/sinks/combine.js";
import type { InspectClosure } from "../fuse/template.js";
import type { Callback, FusedStep, Loop, Sink, Source } from "../fuse/types.js";
import type { TaskIdentity, Warning } from "../plan/events.js";
import type { Combiner, Operator, Origin, StagePlan, TaskFunction } from "../plan/stage.js";
import type { MemoryGrant, SpillFile, TaskHost, TaskMetrics, TaskResources } from "./types.js";

export class Task implements TaskResources {
  readonly codec: ValueCodec;
  readonly memoryBytes: number;
  readonly warnings: Warning[] = [];
  readonly metrics: TaskMetrics = { rowsRead: 0, rowsWritten: 0, bytesWritten: 0, bytesSpilled: 0, loops: [] };
  /** Async iterators that were left early and are still tidying up. The task ends after them. */
  readonly closing: Promise<unknown>[] = [];
  private readonly builtinNames = new WeakMap<object, string | undefined>();
  private grantedBytes = 0;

  constructor(
    readonly plan: StagePlan,
    readonly identity: TaskIdentity,
    readonly host: TaskHost,
    readonly restored: Restored,
    private readonly compiler: LoopCompiler,
  ) {
    this.codec = restored.codec;
    this.memoryBytes = host.memoryBytes;
  }

  grantMemory(): MemoryGrant {
    let held = 0;
    return {
      resize: (bytes) => {
        this.grantedBytes += bytes - held;
        held = bytes;
        return this.grantedBytes <= this.memoryBytes;
      },
    };
  }

  /**
   * For an operator whose output is in another order once it has spilled. Whether it spills must then depend on its
   * input alone, or two readings of one RDD, as in `rdd.map(f).zip(rdd)`, would disagree. So it is measured against a
   * share of its own, and the other operators make room for it.
   */
  ownShare(): TaskResources {
    let ownBytes = 0;
    const grantMemory = (): MemoryGrant => {
      const shared = this.grantMemory();
      let held = 0;
      return {
        resize: (bytes) => {
          shared.resize(bytes);
          ownBytes += bytes - held;
          held = bytes;
          return ownBytes <= this.memoryBytes;
        },
      };
    };
    const { codec, memoryBytes } = this;
    return {
      codec,
      memoryBytes,
      grantMemory,
      createSpillFile: () => this.createSpillFile(),
      warn: (warning) => this.warn(warning),
    };
  }

  createSpillFile(): SpillFile {
    const file = this.host.createSpillFile();
    return {
      append: (block) => {
        this.metrics.bytesSpilled += block.length;
        return file.append(block);
      },
      read: (blockNumber) => file.read(blockNumber),
      delete: () => file.delete(),
    };
  }

  /** A reader may give the same warning for each of a million records. */
  warn(warning: Warning): void {
    const last = this.warnings.at(-1);
    if (last?.message !== warning.message) this.warnings.push(warning);
    else if (warning.count)
      this.warnings[this.warnings.length - 1] = { ...last, count: (last.count ?? 0) + warning.count };
  }

  callback({ snapshot, builtin }: TaskFunction, partition: number, origin: Origin): Callback {
    const value = this.restored.value(snapshot);
    const fn =
      builtin === undefined ? (value as Callback["fn"]) : createBuiltin(builtin, value as unknown[], { partition });
    this.builtinNames.set(fn, builtin);
    return { fn, origin };
  }

  combiner(combiner: Combiner, partition: number, origin: Origin): FusedCombiner {
    if (!("add" in combiner)) return combiner;
    const add = this.callback(combiner.add, partition, origin);
    const guard = this.plan.operators.some(repeatsElements) && { copyFirst: (value: unknown) => this.copy(value) };
    if (combiner.kind === "reduce") return { kind: "reduce", add, ...guard };
    if (combiner.kind === "create")
      return { kind: "create", create: this.callback(combiner.create, partition, origin), add, ...guard };
    const zero = this.restored.copy(combiner.zero);
    return { kind: "fold", zero: Object(zero) === zero ? () => this.restored.copy(combiner.zero) : () => zero, add };
  }

  /** The loop is written anew for each task, since it depends on what the closures have captured. */
  createLoop(source: Source, steps: readonly FusedStep[], sink: Sink): Loop {
    const inspect: InspectClosure = (fn) => {
      const template = BUILTIN_TEMPLATES.get(this.builtinNames.get(fn));
      return template ? { template, captures: capturesOfBuiltin(fn) } : inspectClosure(fn);
    };
    const fused = fuse({
      source,
      steps,
      sink,
      meter: this.metrics,
      inspect,
      optimize: this.plan.optimize,
    });
    if (!this.compiler.has(fused) || this.identity.partitionId === 0)
      this.metrics.loops.push({ code: fused.code, notes: fused.notes });
    return this.compiler.instantiate(fused);
  }

  /** Between narrow operations a value need not be able to travel. Such a one stays as it is. */
  private copy(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    try {
      return this.codec.unpack(this.codec.pack(value, "element"));
    } catch (error) {
      if (error instanceof RddcError) return value;
      throw error;
    }
  }
}

/** Whether the operator puts one object into several elements. */
function repeatsElements(operator: Operator): boolean {
  if (operator.kind !== "step") return operator.kind === "cartesian";
  return "fn" in operator.step && ["poisson", "stratified"].includes(operator.step.fn.builtin ?? "");
}

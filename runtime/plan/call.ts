import { Arguments } from "../arguments.js";
import type { BuiltinArguments, BuiltinName } from "../builtins/index.js";
import { presentVersions, type ClassVersions } from "../closure/class-versions.js";
import { takeSnapshot } from "../closure/snapshot.js";
import { callSite, isEngineFrame } from "../closure/stack.js";
import type { Snapshot } from "../closure/types.js";
import { RddcError, TaskError } from "../errors.js";
import type { Origin, SnapshotId, TaskFunction } from "./stage.js";

/** Those that have a position, and were running rather than awaiting. */
const FRAMES = /^ +at (?!async ).*:\d+:\d+\)?$/gm;

/** One call of an API method: where it was made, and the copies of what it was given. */
export class Call extends Arguments implements Origin {
  readonly snapshots: Snapshot[] = [];
  /** Classes whose instances may be among its elements, though no snapshot holds one. */
  classes: readonly Snapshot[] = [];
  /** The classes as its functions are to see them. Undefined if it has no function, or meets no class. */
  versions: ClassVersions | undefined;
  /** Whether its inputs may hold instances. */
  receivesInstances = false;
  rddId: number | undefined;
  rddName: string | undefined;
  readonly #site: () => string;

  constructor(method: string, site: () => string = callSite()) {
    super(method);
    this.#site = site;
  }

  get site(): string {
    return this.#site();
  }

  /** As plain data. */
  get origin(): Origin {
    return { method: this.method, site: this.site, rddId: this.rddId, rddName: this.rddName };
  }

  /** A function whose result is used as it is. */
  task(name: string, f: unknown): TaskFunction {
    return this.asyncTask(name, this.synchronous(name, f));
  }

  asyncTask(name: string, f: unknown): TaskFunction {
    return { snapshot: this.#keep(takeSnapshot(this.callable(name, f), this, { expectFunction: true })) };
  }

  builtin<Name extends BuiltinName>(name: Name, ...args: BuiltinArguments<Name>): TaskFunction {
    return { builtin: name, snapshot: this.value("arguments", args) };
  }

  value(label: string, value: unknown): SnapshotId {
    return this.#keep(takeSnapshot(value, this, { label }));
  }

  /** Copies again the classes whose instances it may be given, once it has copied its functions. */
  takeClasses(inherited: ClassVersions): ClassVersions {
    const versions = presentVersions(inherited, this.snapshots, this);
    this.receivesInstances = inherited.size > 0;
    if (versions.size > 0) this.versions = versions;
    return versions;
  }

  synchronous<F>(name: string, f: F): F {
    if (Object.prototype.toString.call(this.callable(name, f)) !== "[object AsyncFunction]") return f;
    throw new RddcError(
      "async-callback",
      `${this.method} at ${this.site} does not await its function, but was given an async one. ` +
        "Do the asynchronous work in mapAsync or mapPartitions.",
    );
  }

  /** An error that rddc raised after waiting has a stack of its own frames alone. This call then takes their place. */
  blame(error: unknown): unknown {
    // A task's error says where it arose, and one cancellation may end several actions.
    if (!(error instanceof RddcError) || error instanceof TaskError || error.code === "cancelled") return error;
    const frames: string[] = String(error.stack).match(FRAMES) ?? [];
    if (frames.every(isEngineFrame)) {
      error.stack = `${error.name}: ${error.message}\n    at ${this.method} (${this.site})`;
    }
    return error;
  }

  #keep(snapshot: Snapshot): SnapshotId {
    this.snapshots.push(snapshot);
    return snapshot.id;
  }
}

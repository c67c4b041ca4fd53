// A worker's snapshots, and each task's view of them.
import type { TravellingClass, ValueCodec } from "../codec/types.js";
import { createValueCodec } from "../codec/value-codec.js";
import type { SnapshotId } from "../plan/stage.js";
import { LoadedCode } from "./executor-halves.js";
import { Realm, type RealmOptions } from "./realm.js";
import { Renewal } from "./renewal.js";
import { Renewer } from "./renewer.js";
import { asClass, decoderOf, resolveInputs } from "./restore.js";
import { StoredSnapshot } from "./stored.js";
import { taskClasses } from "./task-classes.js";
import { findTwins, type Twins } from "./twins.js";
import type { Restored, ReviveHandle, Snapshot } from "./types.js";

export { allSnapshots } from "./sealed.js";

/** A snapshot as it is sent. It survives structured cloning. */
export interface SnapshotWire {
  readonly id: SnapshotId;
  readonly bytes: Uint8Array;
  readonly needs: number[];
}

export function toWire({ id, bytes, needs }: Snapshot): SnapshotWire {
  return { id, bytes, needs: needs.map((needed) => needed.id) };
}

export class SnapshotStore {
  readonly #snapshots = new Map<SnapshotId, StoredSnapshot>();
  readonly #shared = new Map<SnapshotId, unknown>();
  readonly #code = new LoadedCode();

  add({ id, bytes, needs }: SnapshotWire): void {
    if (!this.has(id)) this.#snapshots.set(id, new StoredSnapshot(bytes, needs));
  }

  has(id: SnapshotId): boolean {
    return this.#snapshots.has(id);
  }

  drop(id: SnapshotId): void {
    this.#snapshots.delete(id);
    this.#shared.delete(id);
  }

  /** Loads the code that these snapshots need. Each value is restored when it is first asked for. */
  async open(ids: Iterable<SnapshotId>, revive: ReviveHandle): Promise<Restored> {
    const opened = new Map<SnapshotId, StoredSnapshot>();
    const wanted = new Set(ids);
    for (const id of wanted) {
      const stored = this.#find(id);
      opened.set(id, stored);
      for (const needed of stored.needs) wanted.add(needed);
    }
    for (const stored of opened.values()) if (!stored.loaded) await stored.load(this.#code);
    const find = (id: SnapshotId): StoredSnapshot => opened.get(id) ?? this.#find(id);
    return new TaskValues(opened, this.#shared, revive, { code: this.#code, find });
  }

  #find(id: SnapshotId): StoredSnapshot {
    const stored = this.#snapshots.get(id);
    if (!stored) throw new Error(`Snapshot ${id} has not been sent to this worker.`);
    return stored;
  }
}

class TaskValues implements Restored {
  readonly codec: ValueCodec;
  readonly #options: RealmOptions;
  readonly #realm: Realm;
  readonly #shared: Map<SnapshotId, unknown>;
  readonly #copiers = new Map<SnapshotId, () => unknown>();
  readonly #opened: ReadonlyMap<SnapshotId, StoredSnapshot>;
  #twins: Twins | undefined;

  constructor(
    opened: ReadonlyMap<SnapshotId, StoredSnapshot>,
    shared: Map<SnapshotId, unknown>,
    revive: ReviveHandle,
    source: Pick<RealmOptions, "code" | "find">,
  ) {
    this.#opened = opened;
    this.#shared = shared;
    this.#options = { ...source, sharesBytes: false, revive: (handle) => revive(handle, this) };
    this.#realm = new Realm({ ...this.#options, isTask: true });
    for (const stored of opened.values()) this.#realm.inherit(stored);
    const declared = new Map<string, () => TravellingClass>();
    const registered: TravellingClass[] = [];
    // Of two snapshots of a class, the later one serves for the instances that arrive.
    for (const [id, { classes }] of [...opened].sort(([a], [b]) => a - b)) {
      for (const { name, index, registered: hasCodec } of classes) {
        const restore = (): TravellingClass => asClass(name, this.#realm.nodesOf(id)[index]);
        if (hasCodec) registered.push(restore());
        else declared.set(name, restore);
      }
    }
    this.codec = createValueCodec(taskClasses(declared, registered));
  }

  value(id: SnapshotId): unknown {
    return this.#realm.value(id);
  }

  copy(id: SnapshotId): unknown {
    let copier = this.#copiers.get(id);
    if (!copier) this.#copiers.set(id, (copier = this.#copierOf(id)));
    return copier();
  }

  shared(id: SnapshotId): unknown {
    if (!this.#shared.has(id)) this.#shared.set(id, new Realm({ ...this.#options, sharesBytes: true }).value(id));
    return this.#shared.get(id);
  }

  renewer(ids: readonly SnapshotId[]): (element: unknown) => unknown {
    const { classes } = this.codec;
    const twins = (this.#twins ??= findTwins(this.#opened, this.#realm, classes));
    const renewer = new Renewer(new Renewal(ids, { realm: this.#realm, classes, twins, find: this.#options.find }));
    return (element) => renewer.renew(element);
  }

  /** A zero value is copied for each key, so a constant, or data with nothing but classes in it, takes a short cut. */
  #copierOf(id: SnapshotId): () => unknown {
    const { root, nodes } = this.#options.find(id).contents;
    if (root.kind === "constant") return () => root.value;
    const isOwn = root.kind === "node" && root.node.snapshot === undefined && root.item === undefined;
    const node = isOwn ? nodes[root.node.index] : undefined;
    if (node?.spec.kind === "data" && node.spec.classes.length === node.inputs.length) {
      return decoderOf(node, resolveInputs(node, this.#realm.nodesOf(id), this.#realm));
    }
    return () => new Realm({ ...this.#options, classes: this.#realm }).value(id);
  }
}

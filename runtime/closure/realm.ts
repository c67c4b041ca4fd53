// One set of restored values: a task's own, a single copy's, or the worker's lasting ones.
import type { SnapshotId } from "../plan/stage.js";
import type { LoadedCode } from "./executor-halves.js";
import { components } from "./components.js";
import { Lasting, mayLast } from "./lasting.js";
import { noteVersions } from "./renewal.js";
import { resolveLink, restoreNodes, type Surroundings } from "./restore.js";
import type { StoredSnapshot } from "./stored.js";
import type { Handle } from "./types.js";

export interface RealmOptions {
  readonly code: LoadedCode;
  readonly sharesBytes: boolean;
  /** Where classes come from, if not from this realm. */
  readonly classes?: Realm;
  /** It is a task's own, and leaves the objects of libraries for the next task. */
  readonly isTask?: boolean;
  find(id: SnapshotId): StoredSnapshot;
  revive(handle: Handle<SnapshotId>): unknown;
}

export class Realm implements Surroundings {
  readonly code: LoadedCode;
  readonly sharesBytes: boolean;
  readonly #options: RealmOptions;
  readonly #nodes = new Map<SnapshotId, readonly unknown[]>();
  readonly #handles = new Map<string, unknown>();

  constructor(options: RealmOptions) {
    this.code = options.code;
    this.sharesBytes = options.sharesBytes;
    this.#options = options;
  }

  value(id: SnapshotId): unknown {
    return resolveLink(this.#options.find(id).contents.root, this.nodesOf(id), this);
  }

  nodesOf(id: SnapshotId): readonly unknown[] {
    const { find, classes } = this.#options;
    if (!this.#nodes.has(id)) {
      const isBorrowed = (each: SnapshotId): boolean =>
        each !== id && find(each).classes.length > 0 && classes !== undefined;
      const missing = (each: SnapshotId): SnapshotId[] =>
        isBorrowed(each) ? [] : find(each).dependencies.filter((dependency) => !this.#nodes.has(dependency));
      for (const [each] of components([id], missing)) {
        if (this.#nodes.has(each)) continue;
        this.#nodes.set(each, isBorrowed(each) ? classes!.nodesOf(each) : this.#restore(find(each)));
        if (this.#options.isTask) this.#leaveForLater(each);
      }
    }
    return this.#nodes.get(id)!;
  }

  /** Takes over what an earlier task left. It comes before anything is restored, so that each object is there once. */
  inherit({ lasting }: StoredSnapshot): void {
    if (!lasting?.isUnchanged) return;
    const nodes = [...lasting.nodes];
    if (nodes.some(([id, values]) => (this.#nodes.get(id) ?? values) !== values)) return;
    for (const [id, values] of nodes) this.#nodes.set(id, values);
  }

  revive(handle: Handle<SnapshotId>): unknown {
    const key = `${handle.type} ${handle.id}`;
    if (!this.#handles.has(key)) this.#handles.set(key, this.#options.revive(handle));
    return this.#handles.get(key);
  }

  #leaveForLater(id: SnapshotId): void {
    const { find } = this.#options;
    if (!find(id).contents.nodes.some(({ spec }) => spec.kind === "rebuilt")) return;
    const ids = components([id], (each) => find(each).dependencies).flat();
    const nodes = new Map(ids.map((each) => [each, this.#nodes.get(each)!]));
    const built = [...nodes].flatMap(([each, values]) =>
      values.map((value, index) => ({ value, isRebuilt: find(each).contents.nodes[index].spec.kind === "rebuilt" })),
    );
    if (built.every(mayLast) && !ids.some((each) => find(each).belongsToTask))
      find(id).lasting = new Lasting(nodes, built);
  }

  #restore(stored: StoredSnapshot): readonly unknown[] {
    const dependencies = stored.dependencies.map((id) => this.#nodes.get(id)!);
    const kept = stored.reusable(dependencies);
    if (kept) return kept;
    const values = restoreNodes(stored.contents.nodes, this);
    noteVersions(stored, values);
    if (stored.dependencies.every((id, at) => this.#options.find(id).isKept(dependencies[at])))
      stored.keep(values, dependencies);
    return values;
  }
}

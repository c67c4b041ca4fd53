// A snapshot on a worker.
import type { SnapshotId } from "../plan/stage.js";
import type { LoadedCode } from "./executor-halves.js";
import { classNameOf, decodeContents, linksOf, nodesLinkedBy, type Contents, type Link, type Spec } from "./format.js";
import { same, type Lasting } from "./lasting.js";
import { isObject, ownProperties } from "./properties.js";

interface Kept {
  readonly values: readonly unknown[];
  readonly dependencies: readonly (readonly unknown[])[];
  readonly properties: readonly unknown[];
}

const STATELESS_KINDS: ReadonlySet<Spec["kind"]> = new Set(["unit", "member", "bound", "symbol", "set-up"]);

export class StoredSnapshot {
  readonly contents: Contents;
  /** The snapshots that must be restored before this one. */
  readonly dependencies: readonly SnapshotId[];
  readonly classes: readonly { readonly name: string; readonly index: number; readonly registered: boolean }[];
  /** Whether `load` has finished. */
  loaded = false;
  /** Whether it holds what is a task's alone, and cannot be watched for changes. */
  readonly belongsToTask: boolean;
  /** The library's object that an earlier task built from it. */
  lasting: Lasting | undefined;
  readonly #links: readonly Link[];
  readonly #stateless: boolean;
  #kept: Kept | undefined;

  constructor(
    bytes: Uint8Array,
    readonly needs: readonly SnapshotId[],
  ) {
    const { root, nodes } = (this.contents = decodeContents(bytes));
    this.#links = [root, ...nodes.flatMap(linksOf)];
    this.dependencies = [...new Set(nodesLinkedBy(this.#links).flatMap(({ snapshot }) => snapshot ?? []))];
    this.classes = nodes.flatMap(({ spec }, index) => {
      const name = classNameOf(spec);
      return name === undefined ? [] : [{ name, index, registered: spec.kind === "registration" }];
    });
    this.belongsToTask =
      nodes.some(({ spec }) => spec.kind === "cell" || (spec.kind === "unit" && spec.keepsState)) ||
      this.#links.some(({ kind }) => kind === "handle" || kind === "import");
    this.#stateless = !this.belongsToTask && nodes.every(({ spec }) => STATELESS_KINDS.has(spec.kind));
  }

  async load(code: LoadedCode): Promise<void> {
    for (const { spec } of this.contents.nodes) if ("unit" in spec) await code.loadUnit(spec.unit);
    for (const link of this.#links) if (link.kind === "library" && link.source) await code.loadLibrary(link.source);
    this.loaded = true;
  }

  /**
   * Functions and classes that hold no state serve task after task. That saves making them; and, as their instances
   * keep their hidden classes, the engine's optimised code stays valid.
   */
  keep(values: readonly unknown[], dependencies: Kept["dependencies"]): void {
    if (this.#stateless) this.#kept = { values, dependencies, properties: propertiesOf(values) };
  }

  isKept(values: readonly unknown[]): boolean {
    return this.#kept?.values === values;
  }

  /** What an earlier task used, unless it has changed a property, such as a static field. */
  reusable(dependencies: Kept["dependencies"]): readonly unknown[] | undefined {
    const kept = this.#kept;
    return kept && same(kept.dependencies, dependencies) && same(kept.properties, propertiesOf(kept.values))
      ? kept.values
      : undefined;
  }
}

function propertiesOf(values: readonly unknown[]): unknown[] {
  return values.filter(isObject).flatMap((value) => ownProperties(value).flatMap((each) => [each.key, each.value]));
}

// The versions of classes on a worker, and those that a "renew" step is to give.
import type { ClassTable, TravellingClass } from "../codec/types.js";
import { RddcError } from "../errors.js";
import type { SnapshotId } from "../plan/stage.js";
import { changedVariable, type StoredNode } from "./changed-variable.js";
import type { Realm } from "./realm.js";
import { asClass } from "./restore.js";
import type { StoredSnapshot } from "./stored.js";
import type { Twins } from "./twins.js";

interface Version extends StoredNode {
  readonly name: string;
}

const versions = new WeakMap<object, Version>();

/** `values` are the restored nodes of `stored`. */
export function noteVersions(stored: StoredSnapshot, values: readonly unknown[]): void {
  for (const { name, index, registered } of stored.classes) {
    if (!registered) versions.set(asClass(name, values[index]).prototype, { name, stored, index });
  }
}

export interface RenewalSources {
  readonly realm: Realm;
  /** Knows every version, by its prototype. */
  readonly classes: ClassTable;
  readonly twins: Twins;
  find(id: SnapshotId): StoredSnapshot;
}

export class Renewal {
  readonly classes: ClassTable;
  readonly #sources: RenewalSources;
  /** The snapshots of the function that comes next, the latest first. */
  readonly #ids: readonly SnapshotId[];
  readonly #checked = new Set<object>();

  constructor(roots: readonly SnapshotId[], sources: RenewalSources) {
    this.classes = sources.classes;
    this.#sources = sources;
    const ids = new Set(roots);
    for (const id of ids) for (const dependency of sources.find(id).dependencies) ids.add(dependency);
    this.#ids = [...ids].sort((a, b) => b - a);
  }

  /** The class to move the instances of `prototype` to. Undefined if they stay as they are. */
  successorOf(prototype: object): TravellingClass | undefined {
    const version = versions.get(prototype);
    const due = version && (this.#classNamed(version.name, true) ?? this.#classNamed(version.name, false));
    return due && versions.get(due.prototype)!.stored !== version.stored ? due : undefined;
  }

  /** The same captured object, as the next function has it. */
  twinOf(value: object): object | undefined {
    const family = this.#sources.twins.get(value);
    if (family) for (const id of this.#ids) if (family.has(id)) return family.get(id);
    return undefined;
  }

  /** For an instance that cannot be copied, and so must stay with its version. */
  checkUnchanged(prototype: object, obstacle: string): void {
    if (this.#checked.has(prototype)) return;
    const due = versions.get(this.successorOf(prototype)!.prototype)!;
    const variable = changedVariable(versions.get(prototype)!, due, this.#sources.find);
    if (variable === undefined) return void this.#checked.add(prototype);
    const { name } = prototype.constructor;
    throw new RddcError(
      "stale-instance",
      `${variable} has changed since this ${name} was made, and its methods cannot be given the new value, because it ` +
        `${obstacle}. Pass the value to the method as an argument, or give ${name} a codec with sc.registerClass().`,
    );
  }

  #classNamed(name: string, registered: boolean): TravellingClass | undefined {
    const { find, realm } = this.#sources;
    for (const id of this.#ids) {
      const found = find(id).classes.find((each) => each.name === name && each.registered === registered);
      if (found) return asClass(name, realm.nodesOf(id)[found.index]);
    }
    return undefined;
  }
}

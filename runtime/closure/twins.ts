// A captured instance is copied again with each version of its class. The copies are twins: an element that is one of
// them becomes another when it is renewed, so that `level === Level.HIGH` holds.
import { types } from "node:util";
import type { ClassTable } from "../codec/types.js";
import type { SnapshotId } from "../plan/stage.js";
import { isObject, isPlain, ownProperties } from "./properties.js";
import type { Realm } from "./realm.js";
import type { StoredSnapshot } from "./stored.js";

/** For each object that has twins: all of them, by the snapshot that holds each. */
export type Twins = WeakMap<object, Map<SnapshotId, object>>;

interface Copy {
  readonly id: SnapshotId;
  readonly index: number;
  readonly bytes: Uint8Array;
}

/** Must run before the task's functions do, which may change what they have captured. */
export function findTwins(opened: ReadonlyMap<SnapshotId, StoredSnapshot>, realm: Realm, classes: ClassTable): Twins {
  const twins: Twins = new WeakMap();
  for (const copies of copiesOfOneValue(opened)) {
    if (copies.length === 1) continue;
    const families: Map<SnapshotId, object>[] = [];
    for (const { id, index } of copies) {
      // Equal bytes decode to objects that are met in the same order.
      objectsIn(realm.nodesOf(id)[index] as object, classes).forEach((object, at) => {
        twins.set(object, (families[at] ??= new Map()).set(id, object));
      });
    }
  }
  return twins;
}

/** What `value` holds, without running a getter. Nothing for a library's object, which is not looked into. */
export function partsOf(value: object, classes: ClassTable): readonly unknown[] {
  if (typeof value === "function" || types.isProxy(value)) return [];
  const prototype = Object.getPrototypeOf(value) as object;
  if (prototype === Array.prototype) return value as unknown[];
  const entries = types.isMap(value) ? [...value].flat() : types.isSet(value) ? [...value] : undefined;
  if (!entries && !isPlain(value) && !classes.byPrototype(prototype)) return [];
  return [...(entries ?? []), ...ownProperties(value).map((property) => property.value)];
}

/** The data nodes that were made from one object of the driver's, with nothing changed in between. */
function copiesOfOneValue(opened: ReadonlyMap<SnapshotId, StoredSnapshot>): Copy[][] {
  const byIdentity = new Map<number, Copy[][]>();
  for (const [id, { contents }] of [...opened].sort(([a], [b]) => a - b)) {
    contents.nodes.forEach(({ spec, blobs: [bytes] }, index) => {
      if (spec.kind !== "data" || spec.identity === undefined) return;
      const runs = byIdentity.get(spec.identity) ?? [];
      const last = runs.at(-1);
      if (last && Buffer.compare(last[0].bytes, bytes) === 0) last.push({ id, index, bytes });
      else runs.push([{ id, index, bytes }]);
      byIdentity.set(spec.identity, runs);
    });
  }
  return [...byIdentity.values()].flat();
}

function objectsIn(root: object, classes: ClassTable): object[] {
  const found = new Set([root]);
  for (const value of found) for (const part of partsOf(value, classes)) if (isObject(part)) found.add(part);
  return [...found];
}

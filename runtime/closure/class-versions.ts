// A class travels with its static fields and with the variables that its methods use, so each change to those makes a
// new version of it. A function that is given elements must find their methods as they were when it was given.
import type { Origin } from "../plan/stage.js";
import { driverClassNamed } from "./classes.js";
import { registrationOf } from "./registrations.js";
import { allSnapshots, SealedSnapshot } from "./sealed.js";
import { takeSnapshot } from "./snapshot.js";
import type { Snapshot } from "./types.js";

/** The snapshot that defines each class, by the class's name; and each codec, by a key of its own. */
export type ClassVersions = ReadonlyMap<string, Snapshot>;

const CODEC = "codec of ";
const NO_VERSIONS: ClassVersions = new Map();

/** The latest version of each class in `snapshots`, or in what they need. */
export function latestVersions(snapshots: Iterable<Snapshot>): ClassVersions {
  return withLater(NO_VERSIONS, definitionsIn(allSnapshots(snapshots)));
}

export function mergeVersions(all: readonly ClassVersions[]): ClassVersions {
  return all.reduce(
    (merged, each) => (merged.size === 0 || merged === each ? each : withLater(merged, each)),
    NO_VERSIONS,
  );
}

/** The classes of `earlier`, and those in the snapshots that were `justTaken`, as they are now. */
export function presentVersions(earlier: ClassVersions, justTaken: readonly Snapshot[], origin: Origin): ClassVersions {
  const taken = withLater(NO_VERSIONS, definitionsIn(copiedWith(justTaken)));
  const known = withLater(earlier, definitionsIn(allSnapshots(justTaken)));
  const doubtful = [...known.keys()].flatMap((key) => doubtfulAt(key, taken));
  if (doubtful.length === 0) return known;
  const retaken = definitionsIn(copiedWith([takeSnapshot(doubtful, origin, { label: "the classes of its elements" })]));
  return withLater(
    known,
    retaken.filter(([key]) => !taken.has(key)),
  );
}

/** Gives `versions` itself if nothing is later, so that a long lineage shares one. */
function withLater(versions: ClassVersions, others: Iterable<readonly [string, Snapshot]>): ClassVersions {
  let changed: Map<string, Snapshot> | undefined;
  for (const [key, snapshot] of others) {
    if (snapshot.id > ((changed ?? versions).get(key)?.id ?? 0)) (changed ??= new Map(versions)).set(key, snapshot);
  }
  return changed ?? versions;
}

function definitionsIn(snapshots: Iterable<Snapshot>): (readonly [string, Snapshot])[] {
  return [...snapshots].flatMap((snapshot) =>
    snapshot instanceof SealedSnapshot
      ? snapshot.holds.classes.map(({ name, registered }) => [registered ? CODEC + name : name, snapshot] as const)
      : [],
  );
}

/** `roots` and what was copied at the same moment, which a broadcast was not. */
function copiedWith(roots: readonly Snapshot[]): Set<Snapshot> {
  const found = new Set(roots);
  for (const snapshot of found) {
    if (snapshot instanceof SealedSnapshot) for (const linked of snapshot.holds.linked) found.add(linked);
  }
  return found;
}

/** What to take again. A class whose instances have no methods is left out, as it may hold a large static table. */
function doubtfulAt(key: string, taken: ClassVersions): object[] {
  if (key.startsWith(CODEC)) return [];
  const { prototype, type } = driverClassNamed(key);
  // A codec makes instances of the version that it was copied with.
  const registration = registrationOf(prototype);
  if (registration) return taken.has(CODEC + key) ? [] : [registration];
  return taken.has(key) || !hasMethods(prototype) ? [] : [type];
}

function hasMethods(prototype: object | null): boolean {
  if (prototype === null || prototype === Object.prototype) return false;
  return Reflect.ownKeys(prototype).length > 1 || hasMethods(Object.getPrototypeOf(prototype) as object | null);
}

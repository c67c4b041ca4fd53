// The driver's side: takes a value as it is now, with every function, class and variable that it reaches.
import type { TravellingClass, ValueCodec } from "../codec/types.js";
import { createValueCodec } from "../codec/value-codec.js";
import { RddcError } from "../errors.js";
import type { Origin } from "../plan/stage.js";
import { addCodec, classOf, DRIVER_CLASSES } from "./classes.js";
import { buildGraph } from "./graph.js";
import { allDeclaredClasses } from "./lift.js";
import type { GraphLink } from "./nodes.js";
import { addRegistration, registeredSnapshots, registrationOf } from "./registrations.js";
import { seal } from "./seal.js";
import { SealedSnapshot } from "./sealed.js";
import { callSite } from "./stack.js";
import type { Snapshot } from "./types.js";
import type { WalkOptions } from "./walk.js";

export interface SnapshotOptions {
  /** What to call the value in errors. */
  readonly label?: string;
  readonly expectFunction?: boolean;
  /** For a broadcast: the bytes lie in shared memory. */
  readonly shared?: boolean;
}

/** The project modules that tasks `import()`, while the driver is loading them. */
const imports = new Map<string, { snapshot: Snapshot; done: Promise<void> }>();

export function takeSnapshot(value: unknown, origin: Origin, options: SnapshotOptions = {}): Snapshot {
  const { shared = false, expectFunction = false } = options;
  const { label = typeof value === "function" ? value.name || "the callback" : "value" } = options;
  const walkOptions = walkOptionsFor(origin, shared);
  if (expectFunction && typeof value !== "function") {
    const found = value === null ? "null" : typeof value;
    throw new RddcError("invalid-argument", `${walkOptions.prefix}expected a function, but got ${found}.`);
  }
  try {
    return seal(buildGraph(value, { path: label }, walkOptions), walkOptions);
  } catch (error) {
    throw error instanceof RddcError ? new RddcError(error.code, walkOptions.prefix + error.message) : error;
  }
}

/** Resolves when every snapshot taken so far has its bytes. Only one of a module that a task imports can lack them. */
export async function snapshotsReady(): Promise<void> {
  for (const { done } of imports.values()) await done;
  imports.clear();
}

/** For values that come from workers, or go to them apart from any snapshot. */
export function driverCodec(): ValueCodec {
  return createValueCodec(DRIVER_CLASSES);
}

/** Runs `encode`, and takes snapshots of the classes whose instances it met. */
export function snapshotClasses<T>(
  encode: (codec: ValueCodec) => T,
  origin: Origin,
): { result: T; classes: Snapshot[] } {
  const met = new Set<object>();
  const byPrototype = (prototype: object): TravellingClass | undefined => {
    const named = DRIVER_CLASSES.byPrototype(prototype);
    if (named) met.add(prototype);
    return named;
  };
  const result = encode(createValueCodec({ ...DRIVER_CLASSES, byPrototype }));
  const types = [...met].filter((prototype) => !registrationOf(prototype)).map((prototype) => classOf(prototype)!.type);
  return { result, classes: classesOf(types.map((type) => takeSnapshot(type, origin))) };
}

/** Every class that can travel, for reading a file that may hold instances of any. */
export function knownClasses(origin: Origin): Snapshot[] {
  const snapshots = [...allDeclaredClasses()].flatMap((type) => {
    try {
      return [takeSnapshot(type, origin)];
    } catch (error) {
      if (error instanceof RddcError) return [];
      throw error;
    }
  });
  return classesOf(snapshots);
}

export function registerClass(
  type: { name: string; prototype: object },
  codec: NonNullable<TravellingClass["codec"]>,
): void {
  const registration = addRegistration(addCodec(type, codec));
  registration.snapshot = takeSnapshot(registration, { method: "registerClass", site: callSite()() });
}

function classesOf(snapshots: readonly Snapshot[]): Snapshot[] {
  return [...new Set([...snapshots.flatMap((snapshot) => snapshot.classes), ...registeredSnapshots()])];
}

function walkOptionsFor(origin: Origin, shared: boolean): WalkOptions {
  return {
    // Working out the site reads a source map, so it waits for a message that needs it.
    get prefix() {
      return `${origin.method} at ${origin.site}: `;
    },
    shared,
    named: new Map(),
    importLater: (load, key) => importLater(load, key, origin),
  };
}

/** A project module's top level runs on the driver only, so the driver imports it, and its exports travel. */
function importLater(load: () => Promise<unknown>, key: string, origin: Origin): Snapshot {
  const started = imports.get(key);
  if (started) return started.snapshot;
  const snapshot = new SealedSnapshot(new Uint8Array(), [], { classes: [], handles: [], linked: [] });
  const done = load()
    .then((module) => takeSnapshot({ __proto__: null, module }, origin, { label: "import()" }))
    .catch((error: unknown) => {
      const options = walkOptionsFor(origin, false);
      const message = `${options.prefix}a module that the task imports failed to load: ${String(error)}`;
      return seal({ kind: "absent", code: "unserializable-capture", message } satisfies GraphLink, options);
    })
    .then(({ bytes, needs }) => void Object.assign(snapshot, { bytes, needs }));
  imports.set(key, { snapshot, done });
  return snapshot;
}

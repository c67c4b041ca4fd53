// An object that an earlier transformation captured, by itself or inside another, is to be the same object in a task.
// That snapshot is sealed, so a later one refers into it: to the earlier data node, and by a path within that.
import { classOf } from "./classes.js";
import type { GraphNode } from "./nodes.js";
import { entriesOf, type Step } from "./paths.js";
import { isObject } from "./properties.js";
import type { Snapshot } from "./types.js";

/** Deeper objects are copied apart, so that a long list does not make long paths. */
const MAX_DEPTH = 8;

/** A small data node that was sealed. */
export interface Enclosure {
  readonly serial: number;
  readonly values: readonly unknown[];
  readonly bytes: Uint8Array;
  /** Undefined once the data has changed. */
  snapshot: WeakRef<Snapshot> | undefined;
}

export interface Position {
  /** Which of the enclosure's values the path starts from. */
  readonly item: number;
  readonly path: readonly Step[];
}

const enclosures = new WeakMap<object, Enclosure>();
let lastSerial = 0;

export function enclosureOf(value: object): Enclosure | undefined {
  const enclosure = enclosures.get(value);
  return enclosure?.snapshot?.deref() ? enclosure : undefined;
}

/** Each object stays with the first enclosure that holds it. */
export function enclose({ values, blobs, members = [], enclosure }: GraphNode, snapshot: Snapshot): void {
  enclosure ??= { serial: ++lastSerial, values, bytes: blobs[0], snapshot: undefined };
  enclosure.snapshot = new WeakRef(snapshot);
  for (const member of members) if (!enclosureOf(member)) enclosures.set(member, enclosure);
}

export function positionsIn(enclosure: Enclosure): ReadonlyMap<unknown, Position> {
  const positions = new Map<unknown, Position>(enclosure.values.map((value, item) => [value, { item, path: [] }]));
  // The map grows on the way.
  for (const [holder, { item, path }] of positions) {
    if (path.length === MAX_DEPTH || !keepsItsParts(holder)) continue;
    const visit = (member: unknown, step: Step): void => {
      if (isObject(member) && !positions.has(member) && enclosures.get(member) === enclosure)
        positions.set(member, { item, path: [...path, step] });
    };
    entriesOf(holder).forEach(visit);
    for (const key of Object.keys(holder)) visit(Object.getOwnPropertyDescriptor(holder, key)!.value, key);
  }
  return positions;
}

/** A codec may give an instance other fields than it had. */
function keepsItsParts(holder: unknown): holder is object {
  if (!isObject(holder) || ArrayBuffer.isView(holder)) return false;
  const prototype = Object.getPrototypeOf(holder) as object | null;
  return prototype === null || classOf(prototype)?.codec === undefined;
}

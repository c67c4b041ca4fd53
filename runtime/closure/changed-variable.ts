// Names what differs between two versions of a class. They may differ only in how much of an object each has taken.
import type { SnapshotId } from "../plan/stage.js";
import type { Address, Link, Slot } from "./format.js";
import { propertyPath } from "./properties.js";
import { decoderOf, type Node } from "./restore.js";
import type { StoredSnapshot } from "./stored.js";

export interface StoredNode {
  readonly stored: StoredSnapshot;
  readonly index: number;
}

type Find = (id: SnapshotId) => StoredSnapshot;
type Pair = readonly [earlier: StoredNode, later: StoredNode, name: string];

export function changedVariable(earlier: StoredNode, later: StoredNode, find: Find): string | undefined {
  const pairs: Pair[] = [[earlier, later, ""]];
  const seen = new Set<Node>();
  // The list grows on the way.
  for (const [from, to, name] of pairs) {
    const [a, b] = [from, to].map(nodeAt);
    if (a === b || seen.has(a)) continue;
    seen.add(a);
    if (!haveSameContents(a, b)) return name;
    const part = changedPart(from, to, find) ?? changedPart(to, from, find);
    if (part !== undefined) return part;
    for (const [left, right, path] of linksSideBySide(a, b, name)) {
      if (left.kind !== "node" || right.kind !== "node") {
        if (!isSameLeaf(left, right)) return path;
      } else if (left.item === undefined && right.item === undefined) {
        pairs.push([locate(left.node, from, find), locate(right.node, to, find), path]);
      }
    }
  }
  return undefined;
}

function nodeAt({ stored, index }: StoredNode): Node {
  return stored.contents.nodes[index];
}

function locate({ snapshot, index }: Address, { stored }: StoredNode, find: Find): StoredNode {
  return { stored: snapshot === undefined ? stored : find(snapshot), index };
}

/** Compares the fields that one version took from an object with the object that the other took whole. */
function changedPart(narrow: StoredNode, whole: StoredNode, find: Find): string | undefined {
  for (const { place, link } of nodeAt(narrow).slots) {
    if (place.kind !== "capture" || place.path.length === 0 || link.kind !== "constant") continue;
    const other = nodeAt(whole).slots.find(
      (slot) => slot.place.kind === "capture" && slot.place.index === place.index && slot.place.path.length === 0,
    )?.link;
    if (other?.kind !== "node") continue;
    const node = nodeAt(locate(other.node, whole, find));
    if (node.spec.kind !== "data" || node.spec.classes.length > 0) continue;
    const path = other.item === undefined ? place.path : [other.item, ...place.path];
    let value = decoderOf(node, [])();
    for (const key of path) value = Reflect.get(Object(value) as object, key);
    if (!Object.is(value, link.value)) return place.path.reduce(propertyPath, place.name);
  }
  return undefined;
}

function haveSameContents(a: Node, b: Node): boolean {
  if (a.spec.kind === "unit" && b.spec.kind === "unit")
    return JSON.stringify(a.spec.unit) === JSON.stringify(b.spec.unit);
  return a.spec.kind !== "data" || b.spec.kind !== "data" || Buffer.compare(a.blobs[0], b.blobs[0]) === 0;
}

function* linksSideBySide(a: Node, b: Node, name: string): Iterable<readonly [Link, Link, string]> {
  if (a.inputs.length === b.inputs.length)
    for (const [at, input] of a.inputs.entries()) yield [input, b.inputs[at], name];
  const later = new Map(b.slots.map((slot) => [nameOf(slot, b, name), slot.link]));
  for (const slot of a.slots) {
    const path = nameOf(slot, a, name);
    if (path !== undefined && later.has(path)) yield [slot.link, later.get(path)!, path];
  }
}

function nameOf({ place }: Slot, { spec, inputs }: Node, holder: string): string | undefined {
  if (place.kind === "capture") return place.path.reduce(propertyPath, place.name);
  const key = place.kind === "property" && place.part === "value" ? inputs[place.key] : undefined;
  if (key?.kind !== "constant") return undefined;
  return propertyPath((spec.kind === "unit" && spec.name) || holder, key.value as string);
}

function isSameLeaf(a: Link, b: Link): boolean {
  if (a.kind === "constant" && b.kind === "constant") return Object.is(a.value, b.value);
  if (a.kind === "handle" && b.kind === "handle") return a.handle.id === b.handle.id;
  // A variable that a task may assign is a node, whatever it holds.
  return a.kind === b.kind || (a.kind !== "absent" && b.kind !== "absent");
}

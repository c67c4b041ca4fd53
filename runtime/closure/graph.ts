// Everything that a value can reach, as nodes. One walk may learn that it should have gone another way: that two
// captures overlap, that a narrowed object is also needed whole, that an optional part cannot travel, or that data has
// changed since an earlier snapshot.
import type { RddcError } from "../errors.js";
import { components } from "./components.js";
import { linksOf, nodesLinkedBy } from "./format.js";
import { indexLibraries } from "./libraries.js";
import type { GraphLink, GraphNode, Lessons, Reach } from "./nodes.js";
import { resetUnnamedCounts } from "./rebuild.js";
import { Walk, type WalkOptions } from "./walk.js";

/** Walks until nothing more is learnt, which nearly always means once. */
export function buildGraph(value: unknown, reach: Reach, options: WalkOptions): GraphLink {
  indexLibraries();
  resetUnnamedCounts();
  const lessons: Lessons = { failures: new Map(), whole: new Set(), groups: new Map() };
  for (;;) {
    const walk = new Walk(lessons, options);
    const root = walk.run(value, reach);
    const failed = failuresOf(walk);
    if (!retireChanged(walk, failed) && !learnFailures(failed, lessons) && !learnSharing(walk, lessons)) return root;
  }
}

/** An earlier snapshot's data is of no use once it has changed, and must not fail a closure that needs only a part. */
function retireChanged({ enclosed, overlaps }: Walk, failed: ReadonlyMap<GraphNode, RddcError>): boolean {
  const changed = [...enclosed].filter(
    ([{ bytes }, node]) => failed.has(node) || overlaps.has(node) || Buffer.compare(bytes, node.blobs[0]) !== 0,
  );
  for (const [enclosure] of changed) enclosure.snapshot = undefined;
  return changed.length > 0;
}

/** The next walk stops at the first node that fails. */
function learnFailures(failed: ReadonlyMap<GraphNode, RddcError>, { failures }: Lessons): boolean {
  for (const [node, error] of failed) for (const value of node.values) failures.set(value, error);
  return failed.size > 0;
}

/** A node fails with any that it cannot do without. */
function failuresOf(walk: Walk): Map<GraphNode, RddcError> {
  const failed = new Map<GraphNode, RddcError>(walk.failures);
  if (failed.size === 0) return failed;
  const dependants = new Map<GraphNode, GraphNode[]>(walk.nodes.map((node) => [node, []]));
  for (const node of walk.nodes) {
    const required = linksOf({ ...node, slots: node.slots.filter((slot) => !slot.optional) });
    for (const target of nodesLinkedBy(required)) dependants.get(target)!.push(node);
  }
  for (const [node, error] of failed) {
    for (const dependant of dependants.get(node)!) if (!failed.has(dependant)) failed.set(dependant, error);
  }
  return failed;
}

function learnSharing(walk: Walk, { whole, groups }: Lessons): boolean {
  const conflicts = [...walk.narrowed].filter((holder) => walk.reachesWhole(holder));
  for (const holder of conflicts) whole.add(holder);
  for (const group of components(walk.overlaps.keys(), (node) => [...walk.overlaps.get(node)!])) {
    const values = group.flatMap((node) => node.values);
    for (const value of values) groups.set(value, values);
  }
  return conflicts.length > 0 || walk.overlaps.size > 0;
}

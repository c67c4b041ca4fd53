// Cuts a graph into snapshots, one for each strongly connected component. A component that has the same objects and
// the same bytes as an earlier one is that snapshot. So an unchanged object is sent once, and is one object in a task,
// however many transformations capture it.
import { createHash } from "node:crypto";
import { components } from "./components.js";
import { enclose } from "./enclosures.js";
import {
  classNameOf,
  encodeContents,
  linksOf,
  nodesLinkedBy,
  type Address,
  type Link,
  type NodeOf,
  type Spec,
} from "./format.js";
import { describeReach, type GraphLink, type GraphNode } from "./nodes.js";
import { isObject } from "./properties.js";
import { SealedSnapshot } from "./sealed.js";
import type { Snapshot } from "./types.js";
import type { WalkOptions } from "./walk.js";

const LARGE_CAPTURE_BYTES = 1 << 20;
/** Up to this size, encoding an object again costs nothing that matters. */
const SMALL_BYTES = 1 << 16;
/** Code that runs while a component is restored comes last, so that it finds the rest in place. */
const CREATION_RANK: Partial<Record<Spec["kind"], number>> = { data: 1, "set-up": 2, rebuilt: 3 };

const serials = new WeakMap<WeakKey, number>();
let lastSerial = 0;
const latest = new Map<string, WeakRef<Snapshot>>();
const forgotten = new FinalizationRegistry<string>((key) => latest.get(key)?.deref() ?? latest.delete(key));
const sentWhole = new WeakMap<object, WeakRef<Snapshot>>();

export function wasSentWhole(value: object): boolean {
  return sentWhole.get(value)?.deref() !== undefined;
}

export function seal(root: GraphLink, options: WalkOptions): Snapshot {
  const homes = new Map<GraphNode, { snapshot: Snapshot; index: number }>();
  const rootNode = root.kind === "node" ? root.node : undefined;

  const sealNodes = (members: readonly GraphNode[], entry: GraphLink, shared: boolean): SealedSnapshot => {
    const needs = new Set<Snapshot>();
    const linked = new Set<Snapshot>();
    const handles: object[] = [];
    const positions = new Map(members.map((node, index) => [node, index]));
    const address = (link: GraphLink): Link => {
      const id = link.kind === "handle" ? link.handle.snapshot : link.kind === "import" ? link.snapshot : undefined;
      const named = id === undefined ? undefined : options.named.get(id);
      if (named) needs.add(named.snapshot);
      if (named?.owner) handles.push(named.owner);
      if (link.kind !== "node") return link;
      const home = homes.get(link.node);
      if (home) {
        needs.add(home.snapshot);
        linked.add(home.snapshot);
      }
      return {
        ...link,
        node: home ? { snapshot: home.snapshot.id, index: home.index } : { index: positions.get(link.node)! },
      };
    };
    const addressed = members.map(({ spec, values, inputs, slots, blobs }): NodeOf<Address> => ({
      spec: holdsInstances(spec) && !options.shared ? { ...spec, identity: serialOf(values[0]) } : spec,
      inputs: inputs.map(address),
      slots: slots.map((slot) => ({ ...slot, link: address(slot.link) })),
      blobs,
    }));
    const bytes = encodeContents({ root: address(entry), nodes: addressed }, shared);
    const classes = members.flatMap(({ spec }) => {
      const name = classNameOf(spec);
      return name === undefined ? [] : [{ name, registered: spec.kind === "registration" }];
    });
    return new SealedSnapshot(bytes, [...needs], { classes, handles, linked: [...linked] });
  };

  const reachable = rootNode ? components([rootNode], (node) => nodesLinkedBy(linksOf(node))) : [];
  for (const component of reachable) {
    const members = inCreationOrder(component);
    // A broadcast's bytes are its own, so that destroying it frees them.
    if (options.shared && members.includes(rootNode!)) return sealNodes(members, root, true);
    const sealed = sealNodes(members, { kind: "node", node: members[0] }, false);
    const snapshot = intern(members, sealed);
    if (snapshot === sealed) for (const node of members) noteSize(node, snapshot, options);
    for (const node of members)
      if (node.members && node.blobs[0].length <= SMALL_BYTES && !options.shared) enclose(node, snapshot);
    members.forEach((node, index) => homes.set(node, { snapshot, index }));
  }
  const home = root.kind === "node" && root.item === undefined && !root.path ? homes.get(root.node) : undefined;
  return home?.index === 0 ? home.snapshot : sealNodes([], root, options.shared);
}

function holdsInstances(spec: Spec): spec is Extract<Spec, { kind: "data" }> {
  return spec.kind === "data" && spec.classes.length > 0;
}

/** Each node after its inputs, and the same order wherever the walk came in. */
function inCreationOrder(component: GraphNode[]): GraphNode[] {
  if (component.length === 1) return component;
  const members = new Set(component);
  const rank = (node: GraphNode): number => CREATION_RANK[node.spec.kind] ?? 0;
  const sorted = component.toSorted((a, b) => rank(a) - rank(b) || serialOf(a.values[0]) - serialOf(b.values[0]));
  const within = (links: GraphLink[]): GraphNode[] => nodesLinkedBy(links).filter((node) => members.has(node));
  const early = (node: GraphNode): GraphLink[] =>
    node.slots.filter(({ place }) => place.kind === "capture" && place.early).map((slot) => slot.link);
  // An initialiser may name its own result; then only the inputs decide.
  const wished = components(sorted, (node) => within([...node.inputs, ...early(node)])).flat();
  return components(wished, (node) => within(node.inputs)).flat();
}

function intern(members: readonly GraphNode[], snapshot: Snapshot): Snapshot {
  const [value] = members[0].values;
  const key = typeof value === "string" ? createHash("sha256").update(value).digest("base64") : String(serialOf(value));
  const earlier = latest.get(key)?.deref();
  if (earlier && Buffer.compare(earlier.bytes, snapshot.bytes) === 0) return earlier;
  latest.set(key, new WeakRef(snapshot));
  forgotten.register(snapshot, key);
  return snapshot;
}

function serialOf(value: unknown): number {
  if (!serials.has(value as WeakKey)) serials.set(value as WeakKey, ++lastSerial);
  return serials.get(value as WeakKey)!;
}

function noteSize({ spec, blobs, values, reach }: GraphNode, snapshot: Snapshot, options: WalkOptions): void {
  if (spec.kind !== "data" || reach.capturedBy === undefined) return;
  const size = blobs[0].length;
  if (size <= SMALL_BYTES) for (const value of values) if (isObject(value)) sentWhole.set(value, new WeakRef(snapshot));
  if (size < LARGE_CAPTURE_BYTES) return;
  process.emitWarning(
    `${options.prefix}the captured ${describeReach(reach)} takes ${(size / 2 ** 20).toFixed(1)} MB. It is sent to each worker ` +
      `once, but every task makes its own copy. To share one, use sc.broadcast().`,
    { type: "RddcWarning", code: "large-capture" },
  );
}

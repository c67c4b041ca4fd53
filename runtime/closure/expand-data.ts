// Encodes a data node, putting aside whatever in it is not data.
import { createValueCodec } from "../codec/value-codec.js";
import { RddcError } from "../errors.js";
import { classesFor, constant, type GraphLink, type GraphNode } from "./nodes.js";
import { VIEW_TYPES } from "./views.js";
import type { Walk } from "./walk.js";

/** A view costs more to describe than a few numbers do to copy, so only so many small arrays get one. */
const MIN_VIEW_BYTES = 1024;
const MAX_SMALL_VIEWS = 256;

/** Which data node holds each object. While there is but one such node, as in a broadcast, a list is enough. */
export class DataOwners {
  #first: GraphNode | undefined;
  #listed: object[] = [];
  readonly #owners = new Map<object, GraphNode>();

  /** Returns the node that already holds `value`, if that is another. */
  claim(value: object, node: GraphNode): GraphNode | undefined {
    if (node === (this.#first ??= node)) return void this.#listed.push(value);
    const owner = this.#indexed().get(value);
    if (!owner) this.#owners.set(value, node);
    return owner === node ? undefined : owner;
  }

  has(value: object): boolean {
    return this.#indexed().has(value);
  }

  #indexed(): ReadonlyMap<object, GraphNode> {
    if (this.#listed.length > 0) {
      for (const value of this.#listed) this.#owners.set(value, this.#first!);
      this.#listed = [];
    }
    return this.#owners;
  }
}

export function expandData(walk: Walk, node: GraphNode): void {
  const { reach, inputs, values } = node;
  const classes: [string, number][] = [];
  const references = new Map<object, number>();
  const prototypes = new Set<unknown>([null, Object.prototype, Array.prototype]);
  const views: Uint8Array[] = [];
  let ownError: unknown;

  const viewOf = (value: object): GraphLink | undefined => {
    if (!walk.options.shared || !ArrayBuffer.isView(value)) return undefined;
    const type = value.constructor.name;
    if (VIEW_TYPES.get(type)?.prototype !== Object.getPrototypeOf(value)) return undefined;
    if (value.byteLength < MIN_VIEW_BYTES && views.length >= MAX_SMALL_VIEWS) return undefined;
    return { kind: "view", type, blob: views.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) };
  };

  const linkFor = (value: object, path: () => string): GraphLink | undefined => {
    const isRoot = value === values[0] || value === values;
    const special = isRoot ? undefined : walk.linkUnlessData(value, () => ({ ...reach, path: path() }), false);
    if (special) return special;
    const enclosed = isRoot ? undefined : walk.linkEnclosed(value, reach, node.enclosure);
    if (enclosed) return enclosed;
    const other = walk.owners.claim(value, node);
    if (other) {
      walk.noteOverlap(node, other);
      return constant(undefined);
    }
    if (reach.capturedBy !== undefined) (node.members ??= []).push(value);
    const prototype = Object.getPrototypeOf(value) as object;
    if (!prototypes.has(prototype)) {
      prototypes.add(prototype);
      const type = walk.linkClass(prototype, { ...reach, path: path() });
      if (type) classes.push([classesFor(reach).byPrototype(prototype)!.name, inputs.push(type) - 1]);
    }
    return viewOf(value);
  };

  const replace = (value: object, path: () => string): number | undefined => {
    const known = references.size > 0 ? references.get(value) : undefined;
    if (known !== undefined) return known;
    try {
      const link = linkFor(value, path);
      if (link) references.set(value, inputs.push(link) - 1);
      return link && inputs.length - 1;
    } catch (error) {
      throw (ownError = error);
    }
  };

  try {
    const codec = createValueCodec(classesFor(reach), { replace, revive: () => undefined });
    node.blobs.push(new Uint8Array(codec.pack(values.length > 1 ? values : values[0], reach.path)));
  } catch (error) {
    if (error === ownError || !(error instanceof RddcError) || reach.capturedBy === undefined) throw error;
    const user = reach.capturedBy && ` It is used by ${reach.capturedBy}.`;
    throw new RddcError("unserializable-capture", error.message + user);
  }
  for (const view of views) node.blobs.push(view);
  node.spec = { kind: "data", classes };
}

// What a snapshot's bytes hold: a few nodes, each a thing with an identity, and the links between them.
// `N` is how a link names a node: the node itself while the driver walks, its address once sealed.
import { createValueCodec, NO_CLASSES } from "../codec/value-codec.js";
import type { SnapshotId } from "../plan/stage.js";
import type { Step } from "./paths.js";
import type { PropertyPart, Side } from "./properties.js";
import type { StandardObject } from "./standard-objects.js";
import type { Handle } from "./types.js";

/** A position in the `units` or `libraries` of an executor half. */
export interface HalfEntry {
  readonly location: string;
  readonly index: number;
}

export interface LibrarySource extends HalfEntry {
  readonly packageName: string;
}

/** Without a source, the path starts at `globalThis`. */
export interface LibraryValue {
  readonly source: LibrarySource | undefined;
  readonly path: readonly string[];
}

/** Without `snapshot`, it is in the same one. */
export interface Address {
  readonly snapshot?: SnapshotId;
  readonly index: number;
}

export type Link<N = Address> =
  | { readonly kind: "constant"; readonly value: unknown }
  /** `item` picks one value of a data node that holds several, and `path` an object within that value. */
  | {
      readonly kind: "node";
      readonly node: N;
      readonly item?: number;
      readonly path?: readonly Step[];
      /** For a library's object within what an initialiser makes: its name, and the primitive that it stands for. */
      readonly expected?: { readonly name: string; readonly primitive: unknown };
    }
  | ({ readonly kind: "library" } & LibraryValue)
  | { readonly kind: "registered-symbol"; readonly key: string }
  | { readonly kind: "handle"; readonly handle: Handle<SnapshotId> }
  /** What stands for a value that could not travel, and that a task may well never use. */
  | { readonly kind: "absent"; readonly code: string; readonly message: string }
  /** A typed array over one of the node's blobs. */
  | { readonly kind: "view"; readonly type: string; readonly blob: number }
  /** A function that gives a promise of that snapshot's value. */
  | { readonly kind: "import"; readonly snapshot: SnapshotId };

export type Spec =
  /** A class's first input is its parent. */
  | {
      readonly kind: "unit";
      readonly unit: HalfEntry;
      readonly name?: string;
      readonly className?: string;
      readonly hasPrivate?: boolean;
      readonly keepsState?: boolean;
    }
  /** What an initialiser returns. If the driver's stands for a primitive, as a date does, the worker's must too. */
  | { readonly kind: "rebuilt"; readonly unit: HalfEntry; readonly name: string; readonly primitive: unknown }
  /** A date or a decimal with the prototype of its input, and with that one's values for `sharedKeys`. */
  | {
      readonly kind: "like";
      readonly sharedKeys: readonly string[];
      readonly name: string;
      readonly primitive: unknown;
    }
  /** A statement that configures a package. It runs once on each worker. */
  | { readonly kind: "set-up"; readonly unit: HalfEntry }
  /** A method as its class declared it. Inputs: the class and the key. */
  | { readonly kind: "member"; readonly side: Side; readonly part: PropertyPart }
  /** A part of its input. */
  | { readonly kind: "part"; readonly path: readonly string[] }
  | { readonly kind: "standard"; readonly state: StandardObject }
  /** Its captures are the target, `this` and the arguments. */
  | { readonly kind: "bound"; readonly name: string; readonly length: number }
  /** The codec's bytes are the first blob. Inputs: what they refer to. `classes` picks the classes among them. */
  | {
      readonly kind: "data";
      readonly classes: [name: string, input: number][];
      /** For data that holds instances: the same in every copy of one object of the driver's. */
      readonly identity?: number;
    }
  /** An object given property by property. */
  | { readonly kind: "object" }
  /** A variable that functions share and assign. Its one capture is its first value. */
  | { readonly kind: "cell" }
  | { readonly kind: "symbol"; readonly description: string | undefined }
  /** Inputs: a class and its codec. */
  | { readonly kind: "registration"; readonly className: string };

export type Place =
  /** With a `path`, the capture is an object that has only what its slots put there. */
  | {
      readonly kind: "capture";
      readonly index: number;
      readonly name: string;
      readonly path: readonly string[];
      readonly early?: boolean;
    }
  /** `key` is one of the node's inputs. */
  | {
      readonly kind: "property";
      readonly side: Side;
      readonly key: number;
      readonly part: PropertyPart;
      readonly enumerable: boolean;
    }
  /** Nowhere: the link is there so that its target is restored. */
  | { readonly kind: "prerequisite" }
  /** With `ofClass`, the link is to the class whose prototype is meant. */
  | { readonly kind: "parent"; readonly side: Side; readonly ofClass: boolean };

export interface Slot<N = Address> {
  readonly place: Place;
  link: Link<N>;
  /** If the value cannot travel, only a task that uses it fails. */
  readonly optional?: boolean;
}

/** Inputs must exist before the node does. Slots are filled afterwards, which is what lets nodes form cycles. */
export interface NodeOf<N> {
  spec: Spec;
  readonly inputs: Link<N>[];
  readonly slots: Slot<N>[];
  readonly blobs: Uint8Array[];
}

export interface Contents {
  readonly root: Link;
  readonly nodes: readonly NodeOf<Address>[];
}

interface Header {
  readonly root: Link;
  readonly nodes: (Omit<NodeOf<Address>, "blobs"> & { readonly blobLengths: number[] })[];
}

const LENGTH_BYTES = 4;
const headerCodec = createValueCodec(NO_CLASSES);
const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

/** The header's length, the header, then each blob on a multiple of 8 bytes. */
export function encodeContents({ root, nodes }: Contents, shared: boolean): Uint8Array {
  const header: Header = {
    root,
    nodes: nodes.map(({ spec, inputs, slots, blobs }) => ({
      spec,
      inputs,
      slots,
      blobLengths: blobs.map((blob) => blob.length),
    })),
  };
  const packed = headerCodec.pack(header, "a snapshot");
  const blobs = nodes.flatMap((node) => node.blobs);
  let end = LENGTH_BYTES + packed.length;
  const size = blobs.reduce((offset, blob) => aligned(offset) + blob.length, end);
  const bytes = new Uint8Array(shared ? new SharedArrayBuffer(size) : new ArrayBuffer(size));
  new DataView(bytes.buffer).setUint32(0, packed.length, true);
  bytes.set(packed, LENGTH_BYTES);
  for (const blob of blobs) {
    bytes.set(blob, aligned(end));
    end = aligned(end) + blob.length;
  }
  return bytes;
}

export function decodeContents(received: Uint8Array): Contents {
  const bytes = received.byteOffset % 8 === 0 ? received : new Uint8Array(received);
  let end = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const { root, nodes } = headerCodec.unpack(bytes, LENGTH_BYTES, end) as Header;
  const nextBlob = (length: number): Uint8Array => bytes.subarray(aligned(end), (end = aligned(end) + length));
  return { root, nodes: nodes.map(({ blobLengths, ...node }) => ({ ...node, blobs: blobLengths.map(nextBlob) })) };
}

export function linksOf<N>(node: NodeOf<N>): Link<N>[] {
  return [...node.inputs, ...node.slots.map((slot) => slot.link)];
}

export function nodesLinkedBy<N>(links: readonly Link<N>[]): N[] {
  return links.flatMap((link) => (link.kind === "node" ? [link.node] : []));
}

export function classNameOf(spec: Spec): string | undefined {
  return spec.kind === "unit" || spec.kind === "registration" ? spec.className : undefined;
}

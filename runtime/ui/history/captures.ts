// Reads the names and sizes of captures back out of snapshots. Values are never shown: they may be secrets.
import { decodeContents, linksOf, type Address, type Contents, type Link, type NodeOf } from "../../closure/format.js";
import type { Snapshot } from "../../closure/types.js";
import type { CaptureView } from "../views.js";

/** A node, and the snapshot that its links are relative to. */
interface Located {
  readonly node: NodeOf<Address>;
  readonly snapshot: Snapshot;
}

export class CaptureReader {
  readonly #contents = new WeakMap<Snapshot, Contents>();

  /** The captures of every function that `snapshot` reaches. `call` stands for those that have no name. */
  *read(snapshot: Snapshot, call: string): Generator<CaptureView> {
    for (const { node, snapshot: home } of this.#reachedFrom(this.#contentsOf(snapshot).root, snapshot)) {
      if (node.spec.kind !== "unit" && node.spec.kind !== "bound") continue;
      for (const { place, link } of node.slots) {
        if (place.kind !== "capture" || link.kind === "absent") continue;
        const name = [place.name, ...place.path].join(".");
        yield { name, usedBy: node.spec.name || call, ...this.#describe(link, home) };
      }
    }
  }

  #describe(link: Link, home: Snapshot): Pick<CaptureView, "kind" | "bytes"> {
    switch (link.kind) {
      case "constant":
        return describeConstant(link.value);
      case "handle": {
        const { type, snapshot } = link.handle;
        return { kind: type, bytes: home.needs.find(({ id }) => id === snapshot)?.bytes.length };
      }
      case "library":
        return { kind: link.source ? `import from ${link.source.packageName}` : "built-in" };
      case "node": {
        const reached = [...this.#reachedFrom(link, home)];
        const bytes = reached.flatMap(({ node }) => node.blobs).reduce((sum, blob) => sum + blob.length, 0);
        return { kind: kindOf(reached[0].node), bytes: bytes || undefined };
      }
      default:
        return { kind: link.kind === "import" ? "module" : "value" };
    }
  }

  *#reachedFrom(start: Link, home: Snapshot): Generator<Located> {
    const reached = new Map<NodeOf<Address>, Snapshot>();
    const follow = (link: Link, from: Snapshot): void => {
      if (link.kind !== "node") return;
      const snapshot = from.needs.find(({ id }) => id === link.node.snapshot) ?? from;
      reached.set(this.#contentsOf(snapshot).nodes[link.node.index], snapshot);
    };
    follow(start, home);
    for (const [node, snapshot] of reached) {
      yield { node, snapshot };
      for (const link of linksOf(node)) follow(link, snapshot);
    }
  }

  #contentsOf(snapshot: Snapshot): Contents {
    if (!this.#contents.has(snapshot)) this.#contents.set(snapshot, decodeContents(snapshot.bytes));
    return this.#contents.get(snapshot)!;
  }
}

function describeConstant(value: unknown): Pick<CaptureView, "kind" | "bytes"> {
  if (typeof value === "string") return { kind: "string", bytes: Buffer.byteLength(value) };
  return { kind: value === null ? "null" : typeof value, bytes: typeof value === "number" ? 8 : undefined };
}

function kindOf({ spec }: NodeOf<Address>): string {
  switch (spec.kind) {
    case "unit":
    case "member":
    case "bound":
      return "code";
    case "rebuilt":
    case "standard":
    case "like":
    case "part":
      return "made on the worker";
    case "cell":
      return "variable";
    default:
      return "data";
  }
}

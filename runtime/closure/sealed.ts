import { registeredSnapshots } from "./registrations.js";
import type { Snapshot } from "./types.js";

let lastId = 0;

export interface Holdings {
  readonly classes: readonly { readonly name: string; readonly registered: boolean }[];
  readonly handles: readonly object[];
  /** Those of its needs that were copied with it, unlike a broadcast. */
  readonly linked: readonly Snapshot[];
}

export class SealedSnapshot implements Snapshot {
  readonly id = ++lastId;

  constructor(
    public bytes: Uint8Array,
    public needs: readonly Snapshot[],
    readonly holds: Holdings,
  ) {}

  get classes(): Snapshot[] {
    return [
      ...new Set([...this.#reachable().filter((each) => each.holds.classes.length > 0), ...registeredSnapshots()]),
    ];
  }

  get handles(): object[] {
    return this.#reachable().flatMap((each) => each.holds.handles);
  }

  #reachable(): SealedSnapshot[] {
    return allSnapshots([this]).filter((each) => each instanceof SealedSnapshot);
  }
}

/** `roots` and all that they need, each once. */
export function allSnapshots(roots: Iterable<Snapshot>): Snapshot[] {
  const found = new Set(roots);
  for (const snapshot of found) for (const needed of snapshot.needs) found.add(needed);
  return [...found];
}

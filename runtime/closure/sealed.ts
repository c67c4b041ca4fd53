import { registeredSnapshots } from "./registrations.js";
import type { Snapshot } from "./types.js";

let lastId = 0;

export class SealedSnapshot implements Snapshot {
  readonly id = ++lastId;

  constructor(
    public bytes: Uint8Array,
    public needs: readonly Snapshot[],
    readonly holds: { readonly definesClass: boolean; readonly handles: readonly object[] },
  ) {}

  get classes(): Snapshot[] {
    return [...new Set([...this.#reachable().filter((each) => each.holds.definesClass), ...registeredSnapshots()])];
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

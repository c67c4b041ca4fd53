import { takeSnapshot } from "../closure/snapshot.js";
import { TO_HANDLE, type Handle, type Handled, type Snapshot } from "../closure/types.js";
import { RddcError } from "../errors.js";
import type { Origin } from "../plan/stage.js";
import { handleTo } from "./recipes.js";

/** The driver's side of a broadcast. */
export class DriverBroadcast<T> implements Handled {
  #live: { readonly value: T; readonly snapshot: Snapshot } | undefined;
  readonly #id: number;
  readonly #origin: Origin;
  readonly #release: (snapshotId: number) => Promise<void>;

  constructor(value: T, origin: Origin, release: (snapshotId: number) => Promise<void>) {
    this.#live = { value, snapshot: takeSnapshot(value, origin, { label: "value", shared: true }) };
    this.#id = this.#live.snapshot.id;
    this.#origin = origin;
    this.#release = release;
  }

  get value(): T {
    if (!this.#live) throw this.useAfterDestroy();
    return this.#live.value;
  }

  get destroyed(): boolean {
    return !this.#live;
  }

  unpersist(): Promise<void> {
    return this.#release(this.#id);
  }

  destroy(): Promise<void> {
    this.#live = undefined;
    return this.unpersist();
  }

  useAfterDestroy(): RddcError {
    return new RddcError(
      "broadcast-destroyed",
      `The broadcast made at ${this.#origin.site} was used after destroy(). ` +
        "Call unpersist() instead to free the workers' copies and keep it usable.",
    );
  }

  [TO_HANDLE](): Handle {
    if (!this.#live) throw this.useAfterDestroy();
    return handleTo("broadcast", this.#live.snapshot);
  }
}

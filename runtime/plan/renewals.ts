// Within a stage, an instance keeps the version of its class that made it, and one that is decoded gets the stage's
// latest. Where a function is due another version, a step before it renews the elements. Most stages have no such step.
import type { ClassVersions } from "../closure/class-versions.js";
import type { Call } from "./call.js";
import type { Operation, OperatorIndex, Step } from "./stage.js";

/** The versions that the instances among an operator's elements are sure to have. */
type Held = ClassVersions | "mixed";

export class Renewals {
  readonly #latest: ClassVersions;
  readonly #held = new Map<OperatorIndex, Held>();

  constructor(latest: ClassVersions) {
    this.#latest = latest;
  }

  /** The step that must come between `input` and `operation`, if one must. */
  stepBefore(operation: Operation, call: Call, input: OperatorIndex): Step | undefined {
    const due = call.receivesInstances ? this.#dueTo(operation, call) : undefined;
    if (!due || due === this.#held.get(input)) return undefined;
    const snapshots = new Set([...call.versions!.values(), ...call.snapshots]);
    return { kind: "renew", snapshots: [...snapshots].map(({ id }) => id) };
  }

  record(index: OperatorIndex, operation: Operation, call: Call, inputs: readonly OperatorIndex[]): void {
    this.#held.set(index, this.#heldAfter(operation, call, inputs));
  }

  #heldAfter(operation: Operation, call: Call, inputs: readonly OperatorIndex[]): Held {
    const { kind } = operation;
    if (inputs.length === 0 || kind === "group" || kind === "join" || kind === "sort") return this.#latest;
    const due = this.#dueTo(operation, call);
    const [first, ...others] = due ? [due] : inputs.map((input) => this.#held.get(input)!);
    // These keep some elements as they are, and decode others.
    if (kind === "combine" || kind === "cartesian") others.push(this.#latest);
    return others.every((other) => other === first) ? first : "mixed";
  }

  #dueTo(operation: Operation, { versions }: Call): ClassVersions | undefined {
    if (!versions || !mayCallMethods(operation)) return undefined;
    return [...versions].every(([key, snapshot]) => this.#latest.get(key) === snapshot) ? this.#latest : versions;
  }
}

function mayCallMethods(operation: Operation): boolean {
  if (operation.kind === "step") return "fn" in operation.step;
  return "fn" in operation || operation.kind === "save" || ("combiner" in operation && "add" in operation.combiner);
}

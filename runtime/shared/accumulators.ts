// The driver's side of accumulators.
import { takeSnapshot } from "../closure/snapshot.js";
import { TO_HANDLE } from "../closure/types.js";
import type { Origin } from "../plan/stage.js";
import { handleTo, type AccumulatorRecipe } from "./recipes.js";
import type { Total } from "./totals.js";

/** How the engine reaches an accumulator. */
export interface AccumulatorLink {
  readonly id: number;
  readonly name: string | undefined;
  /** Takes what a task sent. */
  merge(state: unknown): void;
  /** What a task added, for display. */
  valueIn(state: unknown): unknown;
}

const LINK = Symbol("link");

const zeros = new WeakSet<object>();

/** Marks the empty copy that each task starts from: the one `AccumulatorV2` that travels as it is. */
export function letTravel(zero: object): void {
  zeros.add(zero);
}

export function mayTravel(accumulator: object): boolean {
  return zeros.has(accumulator);
}

export function linkOf(accumulator: object): AccumulatorLink | undefined {
  return (accumulator as { [LINK]?: AccumulatorLink })[LINK];
}

/** From now on `accumulator` travels as a handle, from which each task makes its own by `recipe`. */
export function link<A extends object>(
  accumulator: A,
  recipe: AccumulatorRecipe,
  origin: Origin,
  merge: AccumulatorLink["merge"],
): A {
  const snapshot = takeSnapshot(recipe, origin, { label: "accumulator" });
  const linked: AccumulatorLink = { id: snapshot.id, name: recipe.name, merge, valueIn: VALUE_IN[recipe.kind] };
  return Object.defineProperties(accumulator, {
    [LINK]: { value: linked },
    [TO_HANDLE]: { value: () => handleTo("accumulator", snapshot) },
  });
}

const sumIn = (state: unknown): unknown => (state as unknown[])[0];
const VALUE_IN: Record<AccumulatorRecipe["kind"], AccumulatorLink["valueIn"]> = {
  number: sumIn,
  long: sumIn,
  collection: (state) => state,
  param: (state) => state,
  custom: (state) => (state as { value: unknown }).value,
};

export class DriverAccumulator<Out> {
  readonly name: string | undefined;
  readonly #total: Total<Out>;

  constructor(total: Total<Out>, recipe: AccumulatorRecipe, origin: Origin) {
    this.name = recipe.name;
    this.#total = total;
    link(this, recipe, origin, (state) => total.merge(state));
  }

  get value(): Out {
    return this.#total.value;
  }

  add(x: unknown): void {
    this.#total.add(x);
  }

  reset(): void {
    this.#total.reset();
  }
}

type CountingTotal<Sum> = Total<number> & { readonly sum: Sum; readonly count: number };

export class CountingAccumulator<Sum> extends DriverAccumulator<number> {
  readonly #total: CountingTotal<Sum>;

  constructor(total: CountingTotal<Sum>, recipe: AccumulatorRecipe, origin: Origin) {
    super(total, recipe, origin);
    this.#total = total;
  }

  get sum(): Sum {
    return this.#total.sum;
  }

  get count(): number {
    return this.#total.count;
  }

  get avg(): number {
    return this.value / this.count;
  }
}

import type { PerExecutorRecipe } from "./recipes.js";

/** A value that is made on first use, and disposed of at most once. */
export class ExecutorState<T> {
  #made: { readonly value: T } | undefined;
  readonly #recipe: PerExecutorRecipe<T>;

  constructor(recipe: PerExecutorRecipe<T>) {
    this.#recipe = recipe;
  }

  get value(): T {
    return (this.#made ?? this.#make()).value;
  }

  async dispose(): Promise<void> {
    const made = this.#made;
    this.#made = undefined;
    if (made) await this.#recipe.dispose?.(made.value);
  }

  #make(): { readonly value: T } {
    const made = { value: this.#recipe.create() };
    // A connection that failed to open must not fail every later attempt too.
    if (made.value instanceof Promise) {
      made.value.catch(() => {
        if (this.#made === made) this.#made = undefined;
      });
    }
    return (this.#made = made);
  }
}

/** Disposes of the newest first, since it may use an older one. One failure does not spare the rest. */
export async function disposeAll(states: Iterable<Pick<ExecutorState<unknown>, "dispose">>): Promise<void> {
  const failures: unknown[] = [];
  for (const state of [...states].reverse()) await state.dispose().catch((failure: unknown) => failures.push(failure));
  if (failures.length > 0) throw failures[0];
}

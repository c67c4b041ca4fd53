// An accumulator as a task sees it: it starts from zero, and can only be added to.
import { RddcError } from "../errors.js";
import { declareCounting } from "../fuse/support/counter.js";
import type { AccumulatorRecipe, CustomAccumulator } from "./recipes.js";
import { CollectionTotal, LongTotal, NumberTotal, ParamTotal, type Total } from "./totals.js";

export interface TaskAccumulator {
  /** What the user's closure holds. */
  readonly face: { add(x: never): void };
  /** Called as the task ends. Undefined if it added nothing. */
  update(): { readonly state: unknown } | undefined;
}

export function openAccumulator(recipe: AccumulatorRecipe): TaskAccumulator {
  if (recipe.kind === "custom") return openCustom(recipe.zero, recipe.name);
  const total = zeroOf(recipe);
  if (total instanceof NumberTotal || total instanceof LongTotal) return openCounter(total, recipe.name);
  let added = false;
  return {
    face: new WriteOnly(recipe.name, (x) => {
      added = true;
      total.add(x);
    }),
    update: () => (added ? { state: total.state() } : undefined),
  };
}

function openCounter(total: NumberTotal | LongTotal, name: string | undefined): TaskAccumulator {
  const takes = total instanceof LongTotal ? "integer" : "number";
  const add = declareCounting((x: never) => total.add(x), { counter: total, takes, gives: "nothing" });
  return { face: new WriteOnly(name, add), update: () => (total.count > 0 ? { state: total.state() } : undefined) };
}

export class WriteOnly {
  constructor(
    readonly name: string | undefined,
    readonly add: (x: never) => void,
  ) {}

  get value(): never {
    throw driverOnly("read", this.name);
  }

  get sum(): never {
    return this.value;
  }

  get count(): never {
    return this.value;
  }

  get avg(): never {
    return this.value;
  }

  reset(): never {
    throw driverOnly("reset", this.name);
  }
}

function zeroOf(recipe: Exclude<AccumulatorRecipe, { kind: "custom" }>): Total {
  switch (recipe.kind) {
    case "number":
      return new NumberTotal();
    case "long":
      return new LongTotal();
    case "collection":
      return new CollectionTotal();
    case "param":
      return new ParamTotal(recipe.param.zero(recipe.initial), recipe.param);
  }
}

/** The task gets an instance of the user's class, with all its methods. Only its own `add` may read `value`. */
function openCustom(instance: CustomAccumulator, name: string | undefined): TaskAccumulator {
  const prototype = Object.getPrototypeOf(instance) as CustomAccumulator;
  let adding = 0;
  let added = false;
  const guards: PropertyDescriptorMap = {
    add: {
      configurable: true,
      value(x: never) {
        added = true;
        adding++;
        try {
          prototype.add.call(instance, x);
        } finally {
          adding--;
        }
      },
    },
    value: {
      configurable: true,
      get() {
        if (adding === 0) throw driverOnly("read", name);
        return Reflect.get(prototype, "value", instance);
      },
    },
  };
  const guarded = Object.keys(guards).filter((key) => !Object.hasOwn(instance, key));
  for (const key of guarded) Object.defineProperty(instance, key, guards[key]);
  return {
    face: instance,
    update() {
      for (const key of guarded) Reflect.deleteProperty(instance, key);
      return added || !instance.isZero() ? { state: instance } : undefined;
    },
  };
}

function driverOnly(verb: string, name: string | undefined): RddcError {
  const which = name === undefined ? "an accumulator" : `the accumulator "${name}"`;
  return new RddcError(
    "accumulator-read",
    `A task tried to ${verb} ${which}. Tasks can only add; ${verb} it on the driver, once the action has ended.`,
  );
}

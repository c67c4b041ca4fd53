// Combines values, by key or all together. Where they are numbers and strings, or tuples and records of them, the
// user's function is inlined over a row of a Float64Array and one of an array of strings.
import { shapeOf } from "../../columns/infer.js";
import { NUMBER, STRING } from "../../columns/shape.js";
import type { Shape } from "../../columns/types.js";
import type { Origin } from "../../plan/stage.js";
import type { CombineTable } from "../../shuffle/combine-table.js";
import { EMPTY, FLAT, flatLeaves, type CombinedValues } from "../../shuffle/combine-values.js";
import { bare, call } from "../code/syntax.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { inlineFunction } from "../inline/closure.js";
import { expectType } from "../inline/convert.js";
import { binary } from "../inline/operators.js";
import { materialise, real } from "../materialise.js";
import { heading, invoke, splitPair } from "../steps.js";
import type { Callback, Sink } from "../types.js";
import { code, constant, isSameValue, typeOf, type Value, type View } from "../values.js";
import { emitKeyId } from "./key-id.js";
import { layoutOf, leavesOf } from "./layout.js";

type Copy = (value: unknown) => unknown;

/** A `Combiner` with its functions restored. */
export type FusedCombiner =
  /** `copyFirst` is for a key's first value, which `add` may change, where other elements hold the same object. */
  | { readonly kind: "reduce"; readonly add: Callback; readonly copyFirst?: Copy }
  | { readonly kind: "fold"; readonly zero: () => unknown; readonly add: Callback }
  | { readonly kind: "create"; readonly create: Callback; readonly add: Callback; readonly copyFirst?: Copy }
  | { readonly kind: "first" | "tally" };

export function aggregateSink(origin: Origin, values: CombinedValues, combiner: FusedCombiner): Sink {
  return {
    origin,
    emit: (out, element, next) => new Combination(out, origin, values, combiner, "0", element, next).emit(),
  };
}

export function combineSink(origin: Origin, table: CombineTable, combiner: FusedCombiner): Sink {
  return {
    origin,
    emit(out, element, next) {
      const [key, value] = splitPair(out, element, origin);
      const { id, route } = emitKeyId(out, table.keys, key);
      if (route) out.note(`${heading(origin)}: the key is ${route}`);
      if (table.countsRows) out.line(`${out.import(table, "table")}.rowCount++;`);
      new Combination(out, origin, table, combiner, id, value, next).emit();
    },
  };
}

/** For a batch of pairs whose keys the table has looked up all at once. */
export function mergeSink(origin: Origin, table: CombineTable, combiner: FusedCombiner): Sink {
  return {
    origin,
    emit(out, element, next) {
      const [id, value] = splitPair(out, element, origin);
      new Combination(
        out,
        origin,
        table,
        combiner,
        out.declare("number", `${real(out, id)} | 0`, "id").source,
        value,
        next,
      ).emit();
    },
  };
}

/** What a guard may yet show to be a number counts as one. */
function flatShape(view: View): Shape | undefined {
  if (typeOf(view) === "string") return STRING;
  return typeOf(view) === "number" || (view.kind === "code" && ["primitive", "unknown"].includes(view.type))
    ? NUMBER
    : undefined;
}

/** Where one field of a running value is kept. */
interface Place {
  readonly type: "number" | "string";
  readonly source: string;
}

/** The code that adds one value to the row `id`. */
class Combination {
  private readonly table: string;
  private shape: Shape | undefined;

  constructor(
    private readonly out: Emitter,
    private readonly origin: Origin,
    private readonly values: CombinedValues,
    private readonly combiner: FusedCombiner,
    private readonly id: string,
    private readonly value: Value,
    private readonly next: () => void,
  ) {
    this.table = out.import(values, "table");
    this.shape = values.shape;
  }

  emit(): void {
    const { out } = this;
    if (out.optimizing && out.attempt(() => this.emitFlat())) return;
    out.note(`${heading(this.origin)}: values are combined on the heap, since it ${out.failure}`);
    this.emitBoxed();
  }

  private emitFlat(): true {
    const { out, table, id, combiner, values } = this;
    if (!values.shape && !values.isEmpty) throw new GiveUp("already holds other values");
    if (combiner.kind === "reduce") this.computeValue();
    const state = out.declare(
      "number",
      `${id} < ${table}.flatBelow ? ${FLAT} : ${table}.states[${id}]`,
      "state",
    ).source;
    const numbers = out.declare("unknown", `${table}.numbers`, "numbers").source;
    const start = (): void => {
      this.store(numbers, this.firstValues());
    };
    const add = (): void => {
      if (combiner.kind === "first") return this.next();
      out.guard(`${state} === ${FLAT}`);
      const before = this.places(numbers).map(({ type, source }) => out.declare(type, source, "held"));
      const held = this.rebuild(this.shape!, before.values());
      const results =
        "add" in combiner ? this.inline(combiner.add, [held, this.value]) : [binary(out, "+", held, this.value)];
      this.store(numbers, results, before);
    };
    out.branch(`${state} === ${EMPTY}`, start, add);
    values.useShape(this.shape!);
    const inArrays = flatLeaves(this.shape!)!.includes("string") ? "field by field" : "in a typed array";
    out.note(`${heading(this.origin)}: values are combined in place, ${inArrays}`);
    return true;
  }

  /** Both branches need all of it. */
  private computeValue(): void {
    for (const leaf of leavesOf(this.out, this.value)) if (leaf.kind === "code") this.out.read(leaf);
  }

  /** Each is yielded with the emitter on the path that gives it. */
  private *inline(callback: Callback, args: readonly Value[]): Iterable<Value> {
    for (const exit of inlineFunction(this.out, callback.fn, args).arrivals) {
      this.out.resume(exit);
      yield exit.value;
    }
  }

  private firstValues(): Iterable<Value> {
    const { combiner, value } = this;
    if (combiner.kind === "create") return this.inline(combiner.create, [value]);
    if (combiner.kind !== "fold") return [value];
    const zero = combiner.zero();
    const shape = shapeOf(zero);
    if (!flatLeaves(shape)) throw new GiveUp("starts from more than numbers and strings");
    const leaves = (part: unknown): (number | string)[] =>
      typeof part === "object" ? Object.values(part!).flatMap(leaves) : [part as number | string];
    return this.inline(combiner.add, [this.rebuild(shape, leaves(zero).map(constant).values()), value]);
  }

  /** Without `before`, the key is new. */
  private store(numbers: string, results: Iterable<Value>, before?: readonly Value[]): void {
    const { out } = this;
    for (const result of results) {
      const shape = layoutOf(out, result, flatShape);
      if (!shape) throw new GiveUp("combines more than numbers and strings");
      if (shape !== (this.shape ??= shape)) throw new GiveUp("changes the layout of its values");
      const places = this.places(numbers);
      // Every guard comes before the first store, so that a row which fails one has changed nothing.
      const fields = leavesOf(out, result).map((leaf, index) => expectType(out, leaf, places[index].type));
      const changed = [...places.keys()].filter((index) => !before || !isSameValue(before[index], fields[index]));
      for (const index of changed) out.line(`${places[index].source} = ${bare(out.read(fields[index]))};`);
      if (!before || changed.some((index) => places[index].type === "string"))
        out.line(`${this.table}.started(${this.id});`);
      this.next();
    }
  }

  private places(numbers: string): Place[] {
    const types = flatLeaves(this.shape!)!;
    return types.map((type, leaf) => {
      const width = types.filter((other) => other === type).length;
      const index = types.slice(0, leaf).filter((other) => other === type).length;
      const row = width === 1 ? this.id : `${width} * ${this.id}`;
      const offset = this.id === "0" ? index : index === 0 ? row : `${row} + ${index}`;
      return { type, source: `${type === "number" ? numbers : `${this.table}.strings`}[${offset}]` };
    });
  }

  private rebuild(shape: Shape, leaves: Iterator<Value>): Value {
    if (!("items" in shape)) return leaves.next().value as Value;
    const items = shape.items.map((item) => this.rebuild(item, leaves));
    return this.out.create(
      shape.kind === "record" ? { kind: "record", names: shape.names, items } : { kind: "tuple", items },
    );
  }

  private emitBoxed(): void {
    const { out, table, id, combiner, value } = this;
    const put = (result: Value): void => {
      out.line(`${call(`${table}.set`, id, real(out, result))};`);
      this.next();
    };
    const start = (): void => {
      const first =
        "copyFirst" in combiner
          ? out.declare("unknown", call(out.import(combiner.copyFirst!, "copyFirst"), real(out, value)), "first")
          : value;
      if (combiner.kind === "create") put(invoke(out, combiner.create, [first]));
      else if (combiner.kind !== "fold") put(first);
      else
        put(
          invoke(out, combiner.add, [
            out.declare("unknown", `${out.import(combiner.zero, "copyZero")}()`, "zero"),
            value,
          ]),
        );
    };
    const add = (): void => {
      if (combiner.kind === "first") return this.next();
      const held = out.declare("unknown", `${table}.get(${id})`, "held");
      if (!("add" in combiner)) return put(code("unknown", `${held.source} + ${real(out, value)}`));
      put(this.inlineOverHeap(combiner.add, held) ?? invoke(out, combiner.add, [held, value]));
    };
    out.branch(`${table}.states[${id}] === ${EMPTY}`, start, add);
  }

  /** Worth it only where the value need then not be made: V8 does as well with the rest. */
  private inlineOverHeap(add: Callback, held: Value): Value | undefined {
    const { out, value } = this;
    if (!out.optimizing || value.kind !== "virtual" || out.look(value).kind === "code") return undefined;
    return out.attempt(() => {
      // A branch that changes `held` is no rare one.
      out.mayLeaveBranches = false;
      return materialise(out, inlineFunction(out, add.fn, [held, value]).result());
    });
  }
}

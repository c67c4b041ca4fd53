import { registerClass, takeSnapshot } from "../../runtime/closure/snapshot.js";
import { TO_HANDLE } from "../../runtime/closure/types.js";
import { copyOf } from "../../runtime/driver/results.js";
import { RddcError } from "../../runtime/errors.js";
import type { Call } from "../../runtime/plan/call.js";
import { CountingAccumulator, DriverAccumulator, letTravel, link, linkOf } from "../../runtime/shared/accumulators.js";
import { DriverBroadcast } from "../../runtime/shared/broadcast.js";
import { ExecutorState } from "../../runtime/shared/executor-state.js";
import { handleTo } from "../../runtime/shared/recipes.js";
import * as totals from "../../runtime/shared/totals.js";
import type { AccumulatorParam } from "../../runtime/shared/totals.js";
import { AccumulatorV2, type Accumulator, type Broadcast, type Totals } from "../shared.js";
import { FileSources } from "./files.js";

/**
 * Makes RDDs and shared variables, and runs their jobs. An idle context never keeps the process alive, and its scratch
 * files go when the process ends.
 * @example
 * const sc = new Context({ master: "local[4]" });
 * console.log(await sc.range(1, 101).sum());
 */
export class Context extends FileSources {
  /**
   * Sends a large read-only value to each worker once. Its typed arrays are shared between threads, not copied.
   * @example
   * const names = sc.broadcast(new Map([["NZ", "New Zealand"]]));
   * codes.map((code) => names.value.get(code))
   */
  broadcast<T>(value: T): Broadcast<T> {
    const { releaser } = this.engine;
    return new DriverBroadcast(value, this.call("broadcast"), (id) => releaser.releaseSnapshot(id));
  }

  /**
   * State that each worker makes once, on first use, and may change: a connection, a memo table. `dispose` runs when
   * the context ends.
   * @example
   * const pool = sc.perExecutor(() => new Pool(url), (pool) => pool.end());
   * ids.mapAsync((id) => pool.value.query(sql, [id]))
   */
  perExecutor<T>(create: () => T, dispose?: (value: T) => void | Promise<void>): { readonly value: T } {
    const call = this.call("perExecutor");
    const recipe = { create: call.callable("create", create), dispose: dispose && call.callable("dispose", dispose) };
    const snapshot = takeSnapshot(recipe, call, { label: "perExecutor" });
    // The driver gets a value of its own, should it ask for one.
    const state: ExecutorState<T> = new ExecutorState({
      ...recipe,
      create: () => {
        this.engine.states.add(state);
        return create();
      },
    });
    return Object.defineProperty(state, TO_HANDLE, { value: () => handleTo("per-executor", snapshot) });
  }

  /**
   * A number that tasks add to.
   * @example
   * const blank = sc.accumulator(0, "blank lines");
   * await lines.foreach((line) => blank.add(line === "" ? 1 : 0));
   */
  accumulator(initial: number, name?: string): Accumulator<number>;
  /**
   * A value of any type that tasks add to, in the way that `param` says.
   * @example sc.accumulator([0, 0], { zero: () => [0, 0], addInPlace: (a, b) => a.map((x, i) => x + b[i]) })
   */
  accumulator<T>(initial: T, param: AccumulatorParam<T>, name?: string): Accumulator<T>;
  accumulator(initial: unknown, param?: AccumulatorParam<unknown> | string, name?: string): Accumulator<unknown> {
    const call = this.call("accumulator");
    if (typeof param !== "object") {
      call.that("initial", initial, typeof initial === "number", "a number, unless an AccumulatorParam follows it");
      const recipe = { kind: "number", name: nameOf(call, param ?? name) } as const;
      return new DriverAccumulator(new totals.NumberTotal(initial as number), recipe, call);
    }
    call.callable("param.zero", param?.zero);
    call.callable("param.addInPlace", param.addInPlace);
    const recipe = { kind: "param", name: nameOf(call, name), initial, param } as const;
    return new DriverAccumulator(new totals.ParamTotal(copyOf(initial), param), recipe, call);
  }

  /**
   * Adds up integers only, as numbers or bigints. `sum` is exact.
   * @example const bytes = sc.longAccumulator("bytes read");
   */
  longAccumulator(name?: string): Accumulator<number | bigint, number> & Totals<bigint> {
    const call = this.call("longAccumulator");
    return new CountingAccumulator(new totals.LongTotal(), { kind: "long", name: nameOf(call, name) }, call);
  }

  /**
   * Adds up numbers, and counts them.
   * @example
   * const latency = sc.doubleAccumulator();
   * await requests.foreach((request) => latency.add(request.ms));
   * console.log(latency.avg);
   */
  doubleAccumulator(name?: string): Accumulator<number> & Totals<number> {
    const call = this.call("doubleAccumulator");
    return new CountingAccumulator(new totals.NumberTotal(), { kind: "number", name: nameOf(call, name) }, call);
  }

  /**
   * Gathers what tasks add, in partition order.
   * @example const rejected = sc.collectionAccumulator<string>("rejected lines");
   */
  collectionAccumulator<T>(name?: string): Accumulator<T, T[]> {
    const call = this.call("collectionAccumulator");
    const recipe = { kind: "collection", name: nameOf(call, name) } as const;
    return new DriverAccumulator(new totals.CollectionTotal<T>(), recipe, call);
  }

  /**
   * Lets tasks add to an accumulator of your own, and gives it back.
   * @example const longest = sc.register(new Longest(), "longest word");
   */
  register<A extends AccumulatorV2<never, unknown>>(accumulator: A, name?: string): A {
    const call = this.call("register");
    call.that("accumulator", accumulator, accumulator instanceof AccumulatorV2, "an AccumulatorV2");
    if (linkOf(accumulator)) {
      throw new RddcError("invalid-argument", `register at ${call.site} was given an accumulator that is registered.`);
    }
    const zero = accumulator.copy();
    call.that("what copy() gives", zero, zero instanceof AccumulatorV2 && zero !== accumulator, "a new AccumulatorV2");
    zero.reset();
    call.that("isZero() after reset()", zero.isZero(), zero.isZero(), "true");
    letTravel(zero);
    const recipe = { kind: "custom", name: nameOf(call, name), zero } as const;
    return link(accumulator, recipe, call, (state) => accumulator.merge(state as A));
  }

  /**
   * For classes that can't travel as prototype plus fields: #private state, native handles, library classes.
   * @example sc.registerClass(Decimal, { encode: (x) => x.toString(), decode: (text) => new Decimal(text) });
   */
  registerClass<T, D>(
    type: abstract new (...args: never[]) => T,
    codec: { encode(value: T): D; decode(data: D): T },
  ): void {
    const call = this.call("registerClass");
    call.that("type", type, typeof type === "function" && type.prototype !== undefined, "a class");
    call.callable("codec.encode", codec?.encode);
    call.callable("codec.decode", codec.decode);
    registerClass(type, codec);
  }
}

function nameOf(call: Call, name: string | undefined): string | undefined {
  return call.that("name", name, name === undefined || typeof name === "string", "a string");
}

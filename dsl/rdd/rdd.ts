import type { Lineage } from "../../runtime/plan/lineage.js";
import type { Context } from "../context/context.js";
import { Saves } from "./saves.js";

/**
 * An immutable collection, split into partitions that workers compute in parallel. A transformation only describes a
 * new RDD; an action runs a job, and gives a promise.
 * @example
 * const counts = sc.textFile("books/*.txt")
 *   .flatMap((line) => line.split(" "))
 *   .map((word) => [word, 1])
 *   .reduceByKey((a, b) => a + b);
 * console.log(await counts.top(10, (a, b) => a[1] - b[1]));
 */
export class RDD<out T> extends Saves<T> {
  private constructor(context: Context, lineage: Lineage) {
    super(context, lineage);
  }

  /** @internal */
  static of<T>(context: Context, lineage: Lineage): RDD<T> {
    return new RDD(context, lineage);
  }
}

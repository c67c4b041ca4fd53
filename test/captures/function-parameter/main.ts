import type { Context, RDD } from "rddc";

function countWhere<T>(rdd: RDD<T>, test: (item: T) => boolean) {
  return rdd.filter((item) => test(item)).count();
}

export default (sc: Context) =>
  countWhere(sc.parallelize(["red fox", "Blue Whale", "owl"], 2), (word) => word.includes(" "));

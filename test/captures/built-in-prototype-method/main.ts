import type { Context } from "rddc";

const { toUpperCase } = String.prototype;
const hasOwn = Function.prototype.call.bind(Object.prototype.hasOwnProperty);

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map((word) => [toUpperCase.call(word), hasOwn(word, "length")]);

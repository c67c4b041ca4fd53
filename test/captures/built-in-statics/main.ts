import type { Context } from "rddc";

export default (sc: Context) =>
  sc
    .parallelize([65, 0.5, NaN, 66], 2)
    .filter(Number.isInteger)
    .map(String.fromCharCode)
    .map(Array.of<string>)
    .filter(Array.isArray)
    .map(Object.entries);

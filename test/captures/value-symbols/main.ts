import type { Context } from "rddc";

const missing = Symbol("missing");
const kind = Symbol.for("kind");
const tagged = { [missing]: 1, [kind]: 2 };

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => (n > 2 ? missing : n))
    .map((n) => (n === missing ? tagged[missing] + tagged[kind] : n));

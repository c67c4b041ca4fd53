import type { Context } from "rddc";

const pick = Math.max;
const { round } = Math;
const parsers = { number: parseFloat, text: encodeURIComponent };

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => parsers.text(`${round(parsers.number(`${pick(n, 2.5)}`))} €`));

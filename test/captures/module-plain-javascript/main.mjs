import { Tally } from "./tally.js";

var bonus = 2;

export default (sc) => sc.parallelize([1, 2, 3, 4], 2).map((n) => new Tally(n + bonus).marks);

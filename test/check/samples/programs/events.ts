import lodash from "lodash";
import { Context } from "rddc";

const report = { rows: [] as string[], get size() { return this.rows.length; }, add(row: string) { this.rows.push(row); } };
const buckets = { small: [] as string[], large: [] as string[] };
const calls = { n: 0 };
const slow = lodash.memoize((row: string) => row.length + calls.n++); // ! driver-mutation
const rows = new Context().textFile("in");
await rows.foreach((row) => report.add(row)); // ! driver-mutation
await rows.foreach((row) => {
  let bucket: string[];
  if (row.length < 9) bucket = buckets.small;
  else bucket = buckets.large;
  bucket.push(row); // ! driver-mutation
  lodash.forEach(buckets, (each) => each.pop()); // ! driver-mutation
  lodash.sortBy(buckets.small).reverse();
  slow(row);
});
console.log(report.size, buckets.small, calls);

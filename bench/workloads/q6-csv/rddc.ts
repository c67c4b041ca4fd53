import { benchmark } from "../../peers/rddc.js";

const schema = {
  l_orderkey: "number",
  l_partkey: "number",
  l_suppkey: "number",
  l_linenumber: "number",
  l_quantity: "number",
  l_extendedprice: "number",
  l_discount: "number",
  l_tax: "number",
  l_returnflag: "string",
  l_linestatus: "string",
  l_shipdate: "date",
  l_commitdate: "date",
  l_receiptdate: "date",
  l_shipinstruct: "string",
  l_shipmode: "string",
  l_comment: "string",
} as const;

await benchmark(async (sc, lineitem) => {
  const from = new Date("1994-01-01");
  const to = new Date("1995-01-01");
  const revenue = await sc
    .csvFile(lineitem, { schema })
    .filter((item) => item.l_shipdate >= from && item.l_shipdate < to)
    .filter((item) => item.l_discount >= 0.05 && item.l_discount <= 0.07 && item.l_quantity < 24)
    .map((item) => item.l_extendedprice * item.l_discount)
    .sum();
  return [[revenue]];
});

// TPC-H query 1: eight aggregates for each of four groups, over 6 million lines.
export default { group: "text", inputs: ["lineitem.tbl"], scan: true };

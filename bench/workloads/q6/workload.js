// TPC-H query 6: a filter and a sum over 6 million lines.
export default { group: "text", inputs: ["lineitem.tbl"], scan: true };

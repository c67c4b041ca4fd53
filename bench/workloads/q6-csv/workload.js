// TPC-H query 6 through csvFile. The schema names every column, so rddc checks cells that DuckDB never parses.
export default { group: "files", inputs: ["lineitem-quoted.csv"], scan: true, targets: { duckdb: 1.25 } };

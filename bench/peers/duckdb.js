// Runs the query in the file that BENCH_QUERY names. In it, $1, $2, … stand for the paths.
import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { serve } from "./serve.js";

const query = readFileSync(process.env.BENCH_QUERY, "utf8");
const connection = await (await DuckDBInstance.create(":memory:", { threads: process.env.BENCH_THREADS })).connect();
await connection.run(readFileSync(new URL("tpch.sql", import.meta.url), "utf8"));

await serve(async (...paths) => {
  // COPY takes no parameter for its target.
  const sql = query.replace(/\$(\d)/g, (_, number) => `'${paths[number - 1].replaceAll("'", "''")}'`);
  const rows = (await connection.runAndReadAll(sql)).getRowsJS();
  return rows.map((row) => row.map((cell) => (typeof cell === "bigint" ? Number(cell) : cell)));
});

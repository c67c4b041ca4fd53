// The TPC-H table as CSV: a header, and a quoted comment on every line.
import { writeTpchTable } from "../harness/tpch.js";

export default (path, scale) => writeTpchTable("lineitem", path, scale, "csv");

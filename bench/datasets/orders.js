// The TPC-H table, with the benchmark's scale as its scale factor.
import { writeTpchTable } from "../harness/tpch.js";

export default (path, scale) => writeTpchTable("orders", path, scale);

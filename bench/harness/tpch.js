import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installPythonPackage, runTool } from "./tools.js";

export async function writeTpchTable(table, path, scale, format = "tbl") {
  const generator = join(await installPythonPackage("tpchgen-cli"), "tpchgen-cli");
  const folder = `${path}.tables`;
  await runTool(generator, [
    format,
    "--scale-factor",
    String(scale),
    "--tables",
    table,
    "--output-dir",
    folder,
    "--quiet",
  ]);
  renameSync(join(folder, `${table}.${format}`), path);
  rmSync(folder, { recursive: true });
}

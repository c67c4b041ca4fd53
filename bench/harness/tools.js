import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { DATA } from "./places.js";

const PYTHON_PACKAGES = { pyspark: "4.0.5", "tpchgen-cli": "4.0.0" };

/** Progress goes to stderr, which leaves stdout to the results. */
export function say(message) {
  process.stderr.write(`${message}\n`);
}

export async function runTool(command, args, options) {
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (error) {
    if (error.code === "ENOENT") throw new Error(`The benchmark needs ${command} on the PATH.`, { cause: error });
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** Makes a file or folder unless it is there, under another name first, so that a half-made one is never used. */
export async function makeOnce(path, make) {
  if (existsSync(path)) return path;
  say(`making ${path}`);
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.draft`;
  try {
    await make(draft);
    if (!existsSync(path)) renameSync(draft, path);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

export function digestOf(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 12);
}

/** Installs a pinned package in the benchmark's virtual environment, and returns that environment's `bin` folder. */
export async function installPythonPackage(name) {
  const environment = join(DATA, ".venv");
  const bin = join(environment, "bin");
  const requirement = `${name}==${PYTHON_PACKAGES[name]}`;
  await makeOnce(join(environment, "installed", requirement), async (stamp) => {
    if (!existsSync(join(bin, "pip"))) await runTool("python3", ["-m", "venv", environment]);
    await runTool(join(bin, "pip"), ["install", "--quiet", requirement]);
    writeFileSync(stamp, "");
  });
  return bin;
}

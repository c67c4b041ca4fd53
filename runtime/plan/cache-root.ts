// Where compiled jobs, and the compiled bridge to Spark, are kept.
import fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { RddcError } from "../errors.js";

export function cacheRoot(): string {
  const { RDDC_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  const parents = RDDC_CACHE_DIR ? [resolve(RDDC_CACHE_DIR)] : [XDG_CACHE_HOME || join(homedir(), ".cache"), tmpdir()];
  const candidates = parents.map((parent) => join(parent, `rddc-${process.getuid?.() ?? "cache"}`));
  const root = candidates.find(claim);
  if (root) return fs.realpathSync(root);
  throw new RddcError(
    "cache-unusable",
    `Cannot keep compiled jobs in ${candidates.join(" or ")}: it must be a writable folder that only you can open. ` +
      "Set RDDC_CACHE_DIR to another place.",
  );
}

/** What is in the cache gets run, so nobody else may be able to write there. */
function claim(folder: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    const stats = fs.lstatSync(folder);
    return stats.isDirectory() && (!process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0));
  } catch {
    return false;
  }
}

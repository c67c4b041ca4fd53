// The running copy of rddc. Generated code is only valid with the runtime of the compiler that wrote it, so every
// import of "rddc" in a job leads here, whatever else is installed.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

interface PackageJson {
  readonly version: string;
  readonly exports: Readonly<Record<string, string | { readonly types?: string; readonly default: string }>>;
}

const require = createRequire(import.meta.url);
const manifestFile = require.resolve("rddc/package.json");
const manifest = require(manifestFile) as PackageJson;

export const VERSION: string = manifest.version;
export const INSTALL_ROOT: string = dirname(manifestFile);
export const DIST_FOLDER: string = join(INSTALL_ROOT, "dist");
/** Matches the files in it, with either kind of slash. */
export const DIST_PATTERN: RegExp = new RegExp(join(DIST_FOLDER, "/").replace(/\W/g, "."));

/** The file behind "rddc" or one of its subpaths. */
export function rddcEntry(specifier: string, kind: "types" | "default"): string | undefined {
  if (specifier !== "rddc" && !specifier.startsWith("rddc/")) return undefined;
  const entry = manifest.exports[`.${specifier.slice("rddc".length)}`];
  const path = typeof entry === "string" ? entry : entry?.[kind];
  return path && join(INSTALL_ROOT, path);
}

/** The @types folder that holds the Node types which rddc depends on. */
export function bundledTypeRoot(): string {
  return dirname(dirname(require.resolve("@types/node/package.json")));
}

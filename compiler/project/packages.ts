// Finds packages as Node does, so that a job gets the same files whether they are bundled or loaded in place.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { moduleResolve } from "import-meta-resolve";
import { rddcEntry } from "../install.js";

export interface PackageJson {
  readonly name?: string;
  readonly type?: string;
  readonly gypfile?: boolean;
  readonly napi?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

const ESM_SYNTAX = /^\s*(?:import\s*[\w"'{*]|export\s*[\w{*])(?<!\bexports|\bimport\w|\bexport\w)/m;
const COMMONJS_SYNTAX = /\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(|\bdefineProperty\(exports\b/;

export function resolveAsNode(specifier: string, importer: string, how: "import" | "require"): string | undefined {
  if (specifier.startsWith("file:")) return fileURLToPath(specifier);
  const asImport = (): string =>
    fileURLToPath(moduleResolve(specifier, pathToFileURL(importer), new Set(["node", "import"])));
  const asRequire = (): string => createRequire(importer).resolve(specifier);
  // TypeScript accepts an import such as "lodash/chunk", which only `require` would find.
  return rddcEntry(specifier, "default") ?? (how === "import" ? attempt(asImport) : undefined) ?? attempt(asRequire);
}

export function isCommonJs(file: string): boolean {
  if (extname(file) !== ".js") return [".cjs", ".node"].includes(extname(file));
  if (packageOf(file)?.manifest.type === "module") return false;
  const text = readFileSync(file, "utf8");
  return COMMONJS_SYNTAX.test(text) && !ESM_SYNTAX.test(text);
}

/** The nearest package.json above `file`, or with `named`, the nearest that has a name. */
export function packageOf(file: string, named = false): { folder: string; manifest: PackageJson } | undefined {
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    const path = join(folder, "package.json");
    const manifest = existsSync(path)
      ? attempt(() => JSON.parse(readFileSync(path, "utf8")) as PackageJson)
      : undefined;
    if (manifest && (!named || manifest.name)) return { folder, manifest };
    if (folder === dirname(folder)) return undefined;
  }
}

/** What modules are named from. Stored objects name their classes so, hence it is one for all the jobs of a package. */
export function rootOf(folder: string): string {
  return packageOf(join(folder, "package.json"))?.folder ?? folder;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

// A quick look at imports, so that a file that has nothing to do with rddc never loads the compiler.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, resolve, sep } from "node:path";

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\s]+)["']/g;
const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

export function isSourceFile(path: string): boolean {
  return EXTENSIONS.some((extension) => path.endsWith(extension)) && !/\.d\.[cm]?ts$/.test(path);
}

export class ImportScanner {
  private readonly scanned = new Map<string, { readonly version: string; readonly specifiers: readonly string[] }>();
  /** The libraries found so far, by the importer's folder and their name. */
  private readonly installed = new Set<string>();

  /** False only if nothing that `file` imports, however indirectly, can be rddc. */
  mayReachRddc(file: string, text: string): boolean {
    const reached = new Set([file]);
    for (const importer of reached) {
      for (const specifier of importer === file ? specifiersIn(text) : this.specifiersOf(importer)) {
        if (specifier === "rddc") return true;
        if (specifier.startsWith(".")) {
          for (const path of sourcesAt(resolve(dirname(importer), specifier))) reached.add(path);
        } else if (!isBuiltin(specifier) && !this.isLibrary(specifier, importer)) {
          // An alias or a workspace package: only the compiler can tell where it leads.
          return true;
        }
      }
    }
    return false;
  }

  private specifiersOf(path: string): readonly string[] {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return [];
    const version = `${stats.size}:${stats.ctimeMs}`;
    let entry = this.scanned.get(path);
    if (entry?.version !== version) {
      this.scanned.set(path, (entry = { version, specifiers: specifiersIn(readFileSync(path, "utf8")) }));
    }
    return entry.specifiers;
  }

  private isLibrary(specifier: string, importer: string): boolean {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const key = join(dirname(importer), name);
    if (this.installed.has(key)) return true;
    const folders = createRequire(importer).resolve.paths(name) ?? [];
    const found = folders.map((folder) => join(folder, name)).find((path) => statOf(path)?.isDirectory());
    const isLibrary =
      found !== undefined && (name === "rddc" || realpathSync(found).includes(`${sep}node_modules${sep}`));
    if (isLibrary) this.installed.add(key);
    return isLibrary;
  }
}

function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), (match) => match[1]);
}

/** The file that a relative import means, where "./a.js" may be a.ts and "./a" a folder. */
function sourcesAt(path: string): string[] {
  const stems = [path.replace(/\.[cm]?[jt]sx?$/, ""), join(path, "index")];
  const candidates = stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
  const found = candidates.find((candidate) => statOf(candidate)?.isFile());
  return found ? [found] : [];
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // Part of the path is a file.
    return undefined;
  }
}

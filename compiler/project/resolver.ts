import { resolve } from "node:path";
import { ts } from "ts-morph";
import { isInstalled } from "../cache/inputs.js";
import { rddcEntry } from "../install.js";
import type { Host } from "./host.js";
import { resolveAsNode } from "./packages.js";
import { isBuiltin, targetAt, type Target } from "./targets.js";

/** Answers two questions about an import: where its types are, and where its code is. */
export class Resolver {
  readonly #host: Host;
  readonly #typeOptions: ts.CompilerOptions;
  readonly #codeOptions: ts.CompilerOptions;
  readonly #typeCache: ts.ModuleResolutionCache;
  readonly #codeCache: ts.ModuleResolutionCache;

  constructor(options: ts.CompilerOptions, host: Host) {
    this.#host = host;
    this.#typeOptions = options;
    this.#codeOptions = { ...options, noDtsResolution: true };
    this.#typeCache = ts.createModuleResolutionCache(process.cwd(), (name) => name, this.#typeOptions);
    this.#codeCache = ts.createModuleResolutionCache(process.cwd(), (name) => name, this.#codeOptions);
  }

  types(specifier: string, importer: string): ts.ResolvedModuleFull | undefined {
    const own = rddcEntry(specifier, "types");
    if (own?.endsWith(".d.ts")) {
      return { resolvedFileName: own, extension: ts.Extension.Dts, isExternalLibraryImport: true };
    }
    if (specifier.startsWith("node:")) return undefined;
    return ts.resolveModuleName(specifier, importer, this.#typeOptions, this.#host, this.#typeCache).resolvedModule;
  }

  code(specifier: string, importer: string): Target | undefined {
    if (isBuiltin(specifier)) return undefined;
    const file =
      rddcEntry(specifier, "default") ??
      this.#inProject(specifier, importer) ??
      resolveAsNode(specifier, importer, "import");
    return file !== undefined && this.#host.fileExists(file) ? targetAt(file) : undefined;
  }

  /** TypeScript knows `paths`, and that "./a.js" may mean a.ts. */
  #inProject(specifier: string, importer: string): string | undefined {
    const found = ts.resolveModuleName(specifier, importer, this.#codeOptions, this.#host, this.#codeCache);
    if (!found.resolvedModule) return undefined;
    const file = resolve(this.#host.realpath!(found.resolvedModule.resolvedFileName));
    return isInstalled(file) ? undefined : file;
  }
}

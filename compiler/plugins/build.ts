// What the plugins of all bundlers share.
import { existsSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { createFilter } from "@rollup/pluginutils";
import type { Files } from "../cache/cache.js";
import { digest } from "../cache/inputs.js";
import type { CompiledModule } from "../pipeline.js";
import { isCommonJs, rootOf } from "../project/packages.js";
import { isProjectModule, type Target } from "../project/targets.js";
import { Modules, type BuiltModule } from "./modules.js";
import type { Options } from "./options.js";
import { withLaunch } from "./prelude.js";

interface Setting {
  /** The folder that the bundler works in. */
  readonly cwd: string;
  /** The bundler's entries, in whatever form it keeps them. Absent when it runs modules rather than bundles them. */
  readonly entries?: unknown;
}

class PluginBuild {
  readonly #modules: Modules;
  readonly #filter: (id: string) => boolean;
  readonly #optimize: boolean;
  readonly #root: string;
  /** Named after the entries, so that several builds can share an output folder. */
  readonly #executorFolder: string | undefined;
  readonly #imports = new Map<string, CompiledModule["imports"]>();

  constructor({ optimize = true, typecheck = false, include, exclude }: Options, { cwd, entries }: Setting) {
    this.#root = rootOf(cwd);
    this.#optimize = optimize;
    this.#filter = createFilter(include, exclude, { resolve: cwd });
    this.#modules = new Modules({ optimize, typecheck, root: this.#root, link: entries ? "none" : "executor" });
    const portable = (_: string, value: unknown): unknown =>
      typeof value === "string" && isAbsolute(value) ? relative(cwd, value) : value;
    if (entries) this.#executorFolder = `rddc-executor-${digest(JSON.stringify(entries, portable)).slice(0, 8)}`;
  }

  compiles(id: string): boolean {
    return isAbsolute(id) && !id.includes("\0") && this.#filter(id) && existsSync(id) && isProjectModule(resolve(id));
  }

  /** The module, with its driver half ready for the bundler. */
  async load(id: string): Promise<BuiltModule> {
    const { details } = await this.#modules.get(resolve(id));
    const { module } = details;
    if (module) this.#imports.set(module.file, module.imports);
    if (!module || !this.#executorFolder) return details;
    const driver = withLaunch(module.driver, "launchBundled", this.#executorFolder, this.#optimize);
    return { ...details, module: { ...module, driver } };
  }

  /** The user's file that an import in a loaded module leads to, by TypeScript's rules. */
  resolve(specifier: string, importer: string | undefined): string | undefined {
    const target = this.#targetOf(specifier, importer);
    return target?.kind === "package" ? undefined : target?.file;
  }

  isCommonJsPackage(specifier: string, importer: string): boolean {
    const target = this.#targetOf(specifier, importer);
    return target?.kind === "package" && isCommonJs(target.file);
  }

  #targetOf(specifier: string, importer: string | undefined): Target | undefined {
    const imports = importer === undefined ? undefined : this.#imports.get(resolve(importer));
    return imports?.find(([written]) => written === specifier)?.[1];
  }

  refresh(): void {
    this.#modules.refresh();
  }

  /** The executor for a bundle of the modules `ids`, by path from `outputFolder`. */
  async executor(ids: Iterable<string>, outputFolder: string): Promise<Files> {
    const built = await Promise.all(
      [...ids]
        .filter((id) => this.compiles(id))
        .sort()
        .map((id) => this.load(id)),
    );
    const modules = built.flatMap(({ module }) => module ?? []);
    if (modules.length === 0 || !this.#executorFolder) return {};
    const { buildExecutor } = await import("../bundle/executor.js");
    const files = await buildExecutor(modules, {
      folder: join(outputFolder, this.#executorFolder),
      // As on the driver, a module sees itself at the top of the output.
      placementOf: () => ({ url: "../executor.mjs", main: false }),
    });
    return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${this.#executorFolder}/${name}`, text]));
  }
}

/** A plugin is made before its bundler's setting is known. */
export class BuildSlot {
  readonly #options: Options;
  #build: PluginBuild | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  /** At the start of each build. Later ones keep what is still true of the first. */
  start(setting: Setting): void {
    this.#build?.refresh();
    this.#build ??= new PluginBuild(this.#options, setting);
  }

  get build(): PluginBuild {
    if (!this.#build) throw new Error("The bundler asked rddc for a module before its build started.");
    return this.#build;
  }
}

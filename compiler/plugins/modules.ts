// Compiles modules one by one, as a bundler or Node asks for them. The compiler is loaded only if the cache misses.
import { CacheEntry, type Cached } from "../cache/cache.js";
import { Inputs } from "../cache/inputs.js";
import type { Diagnostic } from "../diagnostics/types.js";
import type { CompiledModule } from "../pipeline.js";
import type { ModuleBuilder } from "./module-builder.js";

export interface ModuleOptions {
  readonly typecheck: boolean;
  readonly optimize: boolean;
  readonly root: string;
  /**
   * Which halves are made ready to run from the cache. With "none", the executor half is bundled later.
   * With "executor", the driver half is left to Vite.
   */
  readonly link: "none" | "executor" | "both";
}

export interface BuiltModule {
  readonly diagnostics: readonly Diagnostic[];
  /** The project modules whose change may change the result. */
  readonly sources: readonly string[];
  /** Absent when a diagnostic is an error. */
  readonly module?: CompiledModule;
}

export class Modules {
  readonly #options: ModuleOptions;
  readonly #built = new Map<string, Promise<Cached<BuiltModule>>>();
  #disk = new Inputs();
  #builder: Promise<ModuleBuilder> | undefined;

  constructor(options: ModuleOptions) {
    this.#options = options;
  }

  get(file: string): Promise<Cached<BuiltModule>> {
    if (!this.#built.has(file)) this.#built.set(file, this.#build(file));
    return this.#built.get(file)!;
  }

  /** Call this when files may have changed. */
  refresh(): void {
    this.#built.clear();
    this.#disk = new Inputs();
    this.#builder = this.#builder?.then((builder) => builder.refresh(this.#disk));
  }

  async #build(file: string): Promise<Cached<BuiltModule>> {
    const entry = new CacheEntry<BuiltModule>({ module: file, ...this.#options });
    const cached = entry.read(this.#disk);
    if (cached) return cached;
    this.#builder ??= import("./module-builder.js").then(({ ModuleBuilder }) => new ModuleBuilder(this.#options));
    return (await this.#builder).build(file, entry);
  }
}

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DRIVER_ENTRY, EXECUTOR_ENTRY } from "../../runtime/plan/layout.js";
import { executorSources } from "../bundle/executor.js";
import { link } from "../bundle/link.js";
import { linkedPackages } from "../bundle/packages.js";
import { halfUnit } from "../bundle/units.js";
import type { CacheEntry, Cached, Files } from "../cache/cache.js";
import type { Inputs } from "../cache/inputs.js";
import { compile, type CompiledModule } from "../pipeline.js";
import { pathOf } from "../project/project.js";
import { Projects } from "../project/projects.js";
import type { BuiltModule, ModuleOptions } from "./modules.js";
import { withLaunch } from "./prelude.js";

/** The part of `Modules` that needs the compiler. */
export class ModuleBuilder {
  readonly #options: ModuleOptions;
  readonly #projects = new Projects();

  constructor(options: ModuleOptions) {
    this.#options = options;
  }

  refresh(disk: Inputs): this {
    this.#projects.refresh(disk);
    return this;
  }

  async build(file: string, entry: CacheEntry<BuiltModule>): Promise<Cached<BuiltModule>> {
    const { link: halves, ...options } = this.#options;
    const folder = entry.nextBuild;
    const project = this.#projects.of(file);
    const reached = project.load([file]);
    const location = halves === "none" ? undefined : pathToFileURL(join(folder, EXECUTOR_ENTRY)).href;
    const { diagnostics, modules } = compile(project, reached.slice(0, 1), { ...options, location });
    const sources = reached.map(pathOf);
    if (!modules) return { folder, details: { diagnostics, sources } };

    const inputs = project.fingerprints();
    if (halves === "none") return entry.write(inputs, {}, { diagnostics, sources, module: modules[0] });
    const module = { ...modules[0], driver: withLaunch(modules[0].driver, "launchModule", folder, options.optimize) };
    return entry.write(inputs, await linkInPlace(module, halves === "both"), { diagnostics, sources, module });
  }
}

async function linkInPlace(module: CompiledModule, withDriver: boolean): Promise<Files> {
  const units = [
    ...(withDriver ? [halfUnit(module, "driver", DRIVER_ENTRY)] : []),
    ...(module.executor ? [halfUnit(module, "executor", EXECUTOR_ENTRY)] : []),
  ];
  const entries = units.map(({ fileName }) => fileName);
  const linked = units.length > 0 ? await link({ units, entries, packages: linkedPackages() }) : undefined;
  return { ...linked?.files, ...executorSources([module]) };
}

import { dirname, resolve } from "node:path";
import { dataToEsm } from "@rollup/pluginutils";
import type { Plugin as RollupPlugin, PluginContext } from "rollup";
import type { Plugin as VitePlugin } from "vite";
import type { Files } from "../cache/cache.js";
import { DIST_PATTERN, rddcEntry } from "../install.js";
import { isBuiltin } from "../project/targets.js";
import type { BuildSlot } from "./build.js";
import { namedImportsId } from "./named-imports.js";

interface OutputContext {
  getModuleIds(): Iterable<string>;
  emitFile(file: { type: "asset"; fileName: string; source: string }): string;
}

export function rollupHooks(slot: BuildSlot): Partial<RollupPlugin> {
  return {
    buildStart: ({ input }) => slot.start({ cwd: process.cwd(), entries: input }),
    async resolveId(specifier, importer, options) {
      const own = slot.build.resolve(specifier, importer);
      if (own !== undefined) return own;
      if (isBuiltin(specifier)) return false;
      // Rollup finds no package without another plugin, and would warn of the imports that we wrote.
      if (rddcEntry(specifier, "default")) return (await this.resolve(specifier, importer, options)) ?? false;
      return resolveNamedImports(this, slot, specifier, importer);
    },
    transform: { order: "post", handler: jsonAsModule },
    generateBundle: emitExecutor(slot, () => process.cwd()),
  };
}

export function viteHooks(slot: BuildSlot): Partial<VitePlugin> {
  let root = process.cwd();
  let serving = false;
  return {
    config(_config, { command }) {
      if (command === "build") return null;
      // Vitest would otherwise run a second copy of the runtime through Vite, where rddc is linked and not installed.
      return { ssr: { external: ["rddc"] }, test: { server: { deps: { external: [DIST_PATTERN] } } } };
    },
    configResolved(config) {
      root = config.root;
      serving = config.command === "serve";
      if (serving) slot.start({ cwd: root });
    },
    buildStart({ input }) {
      if (!serving) slot.start({ cwd: root, entries: input });
    },
    watchChange: () => slot.build.refresh(),
    resolveId(specifier, importer) {
      if (!serving && isBuiltin(specifier)) return { id: specifier, external: true };
      const own = slot.build.resolve(specifier, importer);
      if (own !== undefined) return own;
      if (!serving) return resolveNamedImports(this as unknown as PluginContext, slot, specifier, importer);
      return process.env.VITEST === undefined ? null : rddcEntry(specifier, "default");
    },
    generateBundle: emitExecutor(slot, () => root),
  };
}

async function resolveNamedImports(
  context: PluginContext,
  { build }: BuildSlot,
  specifier: string,
  importer: string | undefined,
): Promise<string | null> {
  if (importer === undefined || !build.isCommonJsPackage(specifier, importer)) return null;
  const resolved = await context.resolve(specifier, importer);
  if (resolved && !resolved.external) return null;
  const { module } = await build.load(importer);
  return (module && namedImportsId(context.parse(module.driver.code), specifier)) ?? null;
}

/** Rollup alone among the bundlers cannot import JSON. */
function jsonAsModule(code: string, id: string): { code: string; map: { mappings: "" } } | null {
  if (!id.endsWith(".json")) return null;
  try {
    return { code: dataToEsm(JSON.parse(code)), map: { mappings: "" } };
  } catch {
    // Another plugin has made a module of it already, or Rollup will say where it is broken.
    return null;
  }
}

/** Last of all, since Vite drops the assets of a server build. */
function emitExecutor(
  slot: BuildSlot,
  cwd: () => string,
): { order: "post"; handler(this: OutputContext, output: { dir?: string; file?: string }): Promise<void> } {
  return {
    order: "post",
    async handler({ dir, file }) {
      const files: Files = await slot.build.executor(this.getModuleIds(), resolve(cwd(), dir ?? dirname(file ?? ".")));
      for (const [fileName, source] of Object.entries(files)) this.emitFile({ type: "asset", fileName, source });
    },
  };
}

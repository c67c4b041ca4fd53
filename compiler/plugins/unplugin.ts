// One plugin for all bundlers. They differ in how a build starts, and in how files are added to its output.
import { createUnplugin, type UnpluginInstance } from "unplugin";
import { formatDiagnostic, formatDiagnostics } from "../diagnostics/format.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { BuildSlot } from "./build.js";
import { setUpEsbuild } from "./esbuild-hooks.js";
import { isNamedImportsId, loadNamedImports } from "./named-imports.js";
import type { Options } from "./options.js";
import { rollupHooks, viteHooks } from "./rollup-hooks.js";
import { setUpWebpack } from "./webpack-hooks.js";

export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options = {}, { framework }) => {
  const slot = new BuildSlot(options);
  // Unplugin would move what it resolves out of esbuild's "file" namespace, and cannot give an error a place there.
  if (framework === "esbuild") return { name: "rddc", esbuild: { setup: (build) => setUpEsbuild(build, slot) } };
  return {
    name: "rddc",
    enforce: "pre",
    resolveId: (specifier, importer) => slot.build.resolve(specifier, importer),
    loadInclude: (id) => isNamedImportsId(id) || slot.build.compiles(id),
    async load(id) {
      if (isNamedImportsId(id)) return loadNamedImports(id);
      const { diagnostics, sources, module } = await slot.build.load(id);
      for (const source of sources.slice(1)) this.addWatchFile(source);
      if (!module) throw failure(diagnostics);
      for (const warning of diagnostics) this.warn(formatDiagnostic(warning));
      return module.driver;
    },
    rollup: rollupHooks(slot),
    vite: viteHooks(slot),
    webpack: (compiler) => setUpWebpack(compiler, slot),
  };
});

/** With the fields by which Rollup and Vite place an error. The compiler's own stack would only be noise. */
function failure(diagnostics: readonly Diagnostic[]): Error {
  const { code, span } = diagnostics.find(({ severity }) => severity === "error")!;
  const message = formatDiagnostics(diagnostics).trimEnd();
  const loc = span && { file: span.file, line: span.line, column: span.column - 1 };
  return Object.assign(new Error(message), { code, loc, id: span?.file, stack: message, hideStack: true });
}

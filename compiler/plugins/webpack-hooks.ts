import type { Compiler, Module, NormalModule } from "webpack";
import type { BuildSlot } from "./build.js";

export function setUpWebpack(compiler: Compiler, slot: BuildSlot): void {
  const { Compilation, sources } = compiler.webpack;
  compiler.hooks.initialize.tap("rddc", () => {
    slot.start({ cwd: compiler.context, entries: [compiler.options.entry, compiler.options.output.filename] });
  });
  compiler.hooks.thisCompilation.tap("rddc", (compilation) => {
    slot.build.refresh();
    // Asked of webpack, since it does not load a module again that it has in its own cache.
    let files: string[] = [];
    compilation.hooks.finishModules.tap("rddc", (modules) => {
      files = [...modules].flatMap((module: Module) => (module as Partial<NormalModule>).resource ?? []);
    });
    // After minifiers and source map plugins, which have no business with files that are finished.
    const stage = Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
    compilation.hooks.processAssets.tapPromise({ name: "rddc", stage }, async () => {
      if (compilation.errors.length > 0) return;
      for (const [name, text] of Object.entries(await slot.build.executor(files, compiler.outputPath))) {
        compilation.emitAsset(name, new sources.RawSource(text), { minimized: true });
      }
    });
  });
}

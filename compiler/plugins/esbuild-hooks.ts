import { dirname, join, resolve } from "node:path";
import type { OutputFile, PartialMessage, PartialNote, PluginBuild } from "esbuild";
import { writeWhole } from "../cache/cache.js";
import { digest } from "../cache/inputs.js";
import type { Diagnostic, Span } from "../diagnostics/types.js";
import type { BuildSlot } from "./build.js";

export function setUpEsbuild(build: PluginBuild, slot: BuildSlot): void {
  const { absWorkingDir: cwd = process.cwd(), entryPoints = [], outdir, outfile } = build.initialOptions;
  const loaded = new Set<string>();

  build.onStart(() => {
    loaded.clear();
    slot.start({ cwd, entries: [entryPoints, outfile] });
  });

  build.onResolve({ filter: /./, namespace: "file" }, ({ path, importer }) => {
    const file = slot.build.resolve(path, importer);
    return file === undefined ? undefined : { path: file };
  });

  build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path }) => {
    if (!slot.build.compiles(path)) return undefined;
    loaded.add(path);
    const { diagnostics, sources, module } = await slot.build.load(path);
    const messages = (severity: Diagnostic["severity"]): PartialMessage[] =>
      diagnostics.filter((each) => each.severity === severity).map(toMessage);
    const map = module && Buffer.from(JSON.stringify(module.driver.map)).toString("base64");
    return {
      contents: module ? `${module.driver.code}\n//# sourceMappingURL=data:application/json;base64,${map}` : "",
      loader: "js",
      errors: messages("error"),
      warnings: messages("warning"),
      watchFiles: [...sources],
    };
  });

  build.onEnd(async ({ errors, outputFiles }) => {
    if (errors.length > 0) return;
    const folder = resolve(cwd, outdir ?? dirname(outfile ?? "."));
    for (const [name, text] of Object.entries(await slot.build.executor(loaded, folder))) {
      if (outputFiles) outputFiles.push(toOutputFile(join(folder, name), text));
      else writeWhole(join(folder, name), text);
    }
  });
}

function toOutputFile(path: string, text: string): OutputFile {
  return { path, text, contents: Buffer.from(text), hash: digest(text) };
}

function toMessage({ code, message, span, notes, help }: Diagnostic): PartialMessage {
  return {
    id: code,
    ...toNote(`[${code}] ${message}`, span),
    notes: [...notes.map((note) => toNote(note.message, note.span)), ...(help ? [{ text: help }] : [])],
  };
}

/** Esbuild counts columns in bytes, from 0. */
function toNote(text: string, span: Span | undefined): PartialNote {
  if (!span) return { text };
  const lineStart = span.start - (span.column - 1);
  const [lineText] = /.*/.exec(span.source.slice(lineStart))!;
  const column = Buffer.byteLength(lineText.slice(0, span.column - 1));
  const length = Buffer.byteLength(lineText.slice(span.column - 1, span.end - lineStart));
  return { text, location: { file: span.file, line: span.line, column, length, lineText } };
}

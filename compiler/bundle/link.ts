// Joins compiled modules, and what they import, into files that Node can run.
import { basename, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import jsonPlugin from "@rollup/plugin-json";
import { rollup, type OutputChunk, type PartialResolvedId, type Plugin, type SourceMapInput } from "rollup";
import { RddcError } from "../../runtime/errors.js";
import { rddcEntry } from "../install.js";
import { resolveAsNode } from "../project/packages.js";
import { isBuiltin, targetAt, type Target } from "../project/targets.js";
import { moduleScope, type ModuleSource } from "./module-scope.js";
import type { Packages } from "./packages.js";

/** Code of ours or of the user's that becomes a file of its own, so that it keeps its names and its order of running. */
export interface Unit {
  /** The output file, and the name by which a generated unit imports this one. */
  readonly fileName: string;
  readonly code: string;
  readonly map?: SourceMapInput;
  /** Absent for generated code. */
  readonly source?: ModuleSource;
}

export interface Link {
  readonly units: readonly Unit[];
  readonly entries: readonly string[];
  readonly packages: Packages;
  /** Files in the library folder that are made elsewhere, by the specifier that leads to each. */
  readonly libraryFiles?: ReadonlyMap<string, string>;
  /** What an import of a project module becomes: the `fileName` of a unit. Default: its URL. */
  projectImport?(file: string): string;
  /** Where files that may be moved will lie, which their source maps are relative to. Other maps hold absolute paths. */
  readonly folder?: string;
}

interface Linked {
  readonly files: Readonly<Record<string, string>>;
  /** The names of the files that an entry may load, its own included. */
  neededBy(entry: string): string[];
}

// The plugin's types describe its CommonJS build.
const json = jsonPlugin as unknown as typeof jsonPlugin.default;

const UNIT = "rddc-unit:";
/** The runtime tells its own stack frames from the user's by this folder. */
export const LIBRARY_FOLDER = "lib";
/** Stands for the way to that folder, which depends on where the importing chunk lands. */
const TO_LIBRARY = "rddc-library:/";

export async function link(request: Link): Promise<Linked> {
  const units = new Map(request.units.map((unit) => [UNIT + unit.fileName, unit]));
  const build = await rollup({
    input: Object.fromEntries(request.entries.map((name) => [name, name])),
    plugins: [
      unitsPlugin(request, units),
      ...request.packages.plugins,
      json({ compact: true }),
      moduleScope((id) => units.get(id)?.source),
    ],
    // Shaking takes as long as all the rest, and the runtime and lazy loading leave it little to remove.
    treeshake: false,
    preserveEntrySignatures: "strict",
    // Rollup's warnings are about generated code and packages, which the user cannot mend.
    logLevel: "silent",
  }).catch(rethrow);
  try {
    const { output } = await build.generate({
      format: "es",
      dir: request.folder ?? resolve("/"),
      entryFileNames: "[name]",
      chunkFileNames: ({ moduleIds }) => units.get(moduleIds[0])?.fileName ?? `${LIBRARY_FOLDER}/[name]-[hash].mjs`,
      sanitizeFileName: (name) => (units.has(UNIT + name) ? name : name.replace(/[^\w./-]/g, "_")),
      manualChunks: (id) => units.get(id)?.fileName,
      onlyExplicitManualChunks: true,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      importAttributesKey: "with",
      generatedCode: "es2015",
      sourcemap: request.units.some(({ source }) => source) && "hidden",
      sourcemapPathTransform: request.folder ? undefined : (path, mapFile) => resolve(dirname(mapFile), path),
    });
    const chunks = new Map(output.flatMap((item) => (item.type === "chunk" ? [[item.fileName, item] as const] : [])));
    return {
      files: Object.fromEntries([...chunks.values()].flatMap(filesOf)),
      neededBy: (entry) => reachedFrom(entry, chunks).flatMap((chunk) => filesOf(chunk).map(([name]) => name)),
    };
  } finally {
    await build.close();
  }
}

function reachedFrom(entry: string, chunks: ReadonlyMap<string, OutputChunk>): OutputChunk[] {
  const reached = new Set([chunks.get(entry)!]);
  for (const { imports, dynamicImports } of reached) {
    for (const name of [...imports, ...dynamicImports]) if (chunks.has(name)) reached.add(chunks.get(name)!);
  }
  return [...reached];
}

function filesOf({ fileName, code: rendered, map }: OutputChunk): [string, string][] {
  const isLibrary = fileName.startsWith(`${LIBRARY_FOLDER}/`);
  const code = rendered.replaceAll(TO_LIBRARY, isLibrary ? "./" : `./${LIBRARY_FOLDER}/`);
  if (isLibrary || !map) return [[fileName, code]];
  return [
    [fileName, `${code}//# sourceMappingURL=${basename(fileName)}.map\n`],
    [`${fileName}.map`, map.toString()],
  ];
}

function unitsPlugin({ packages, projectImport, libraryFiles }: Link, units: ReadonlyMap<string, Unit>): Plugin {
  const resolveFrom = (unit: Unit, specifier: string): PartialResolvedId | undefined => {
    if (isBuiltin(specifier)) return { id: specifier, external: true };
    const target = targetOf(specifier, unit.source!);
    if (target === undefined) return undefined;
    if (target.kind === "json") return { id: target.file };
    if (target.kind === "package") return packages.link(specifier, target.file);
    const name = projectImport?.(target.file) ?? pathToFileURL(target.file).href;
    return units.has(UNIT + name) ? { id: UNIT + name } : { id: name, external: true };
  };
  return {
    name: "rddc:units",
    resolveId(specifier, importer) {
      if (libraryFiles?.has(specifier)) return { id: TO_LIBRARY + libraryFiles.get(specifier), external: true };
      const unit = importer === undefined ? undefined : units.get(importer);
      if (!unit?.source) {
        if ((unit || importer === undefined) && units.has(UNIT + specifier)) return UNIT + specifier;
        const own = rddcEntry(specifier, "default");
        if (own) return packages.link(specifier, own);
        return isBuiltin(specifier) ? { id: specifier, external: true } : null;
      }
      const resolved = specifier.startsWith("\0") ? null : resolveFrom(unit, specifier);
      if (resolved !== undefined) return resolved;
      throw new RddcError(
        "import-not-found",
        `Cannot find "${specifier}", which ${unit.source.file} imports. Check the path, or install the package.`,
      );
    },
    // A missing package fails only if the import is reached, and the job may be ready for that.
    resolveDynamicImport(specifier, importer) {
      const unit = units.get(importer);
      if (!unit?.source || typeof specifier !== "string") return null;
      return resolveFrom(unit, specifier) ? null : { id: specifier, external: true };
    },
    load(id) {
      const unit = units.get(id);
      return unit && { code: unit.code, map: unit.map };
    },
  };
}

/** Generated code has a few imports that the source has not. */
function targetOf(specifier: string, { file, imports }: ModuleSource): Target | undefined {
  const known = imports.find(([written]) => written === specifier);
  if (known) return known[1];
  const found = resolveAsNode(specifier, file, "import");
  return found === undefined ? undefined : targetAt(found);
}

/** Rollup moves the code of what a plugin threw to `pluginCode`. */
function rethrow(error: Error & { pluginCode?: string }): never {
  const { pluginCode } = error;
  const message = error.message.replaceAll(UNIT, "");
  if (error instanceof RddcError) throw new RddcError(pluginCode ?? error.code, message);
  throw new RddcError("bundle-failed", `Cannot bundle the job: ${message}`, { cause: error });
}

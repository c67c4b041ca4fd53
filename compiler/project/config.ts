import { dirname, join, resolve } from "node:path";
import { ts } from "ts-morph";
import { bundledTypeRoot } from "../install.js";
import type { Host } from "./host.js";

export interface Config {
  readonly options: ts.CompilerOptions;
  /** The files that the tsconfig lists. */
  readonly files: readonly string[];
  readonly errors: readonly ts.Diagnostic[];
}

const NO_INPUTS = [18002, 18003];
/** An unknown option, or an unknown value of one, may belong to the user's own version of TypeScript. */
const UNKNOWN_OPTION = [5023, 5025, 6046];
const DISPOSABLE_LIB = "lib.esnext.disposable.d.ts";

/** A job runs as ES modules on Node, whatever the tsconfig says about emitting and whatever "type" its package has. */
const FIXED: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  allowJs: true,
  resolveJsonModule: true,
  esModuleInterop: true,
  allowSyntheticDefaultImports: true,
  preserveSymlinks: false,
  skipLibCheck: true,
  noEmit: true,
  composite: false,
  declaration: false,
  isolatedDeclarations: false,
  importHelpers: false,
};

/** The tsconfig.json that governs `file`: the nearest, or the one among its references that lists the file. */
export function findConfigFile(file: string, host: Host): string | undefined {
  const nearest = ts.findConfigFile(dirname(file), host.fileExists);
  if (nearest === undefined || !host.readFile(nearest)?.includes('"references"')) return nearest;
  const references = parse(nearest, host)?.projectReferences?.map(ts.resolveProjectReferencePath) ?? [];
  return [nearest, ...references].find((config) => lists(parse(config, host), file)) ?? nearest;
}

/** With no `configFile`, strict defaults. Types are looked up from `folder`. */
export function loadConfig(configFile: string | undefined, folder: string, host: Host): Config {
  const parsed = configFile === undefined ? undefined : parse(configFile, host);
  // A tsconfig that does not mention `strict` or `types` gets what those meant before TypeScript 6.
  const chosen: ts.CompilerOptions = parsed
    ? { strict: false, types: ["*"], ...parsed.options }
    : { strict: true, lib: [libOfThisNode()] };
  const errors = parsed ? ts.getConfigFileParsingDiagnostics(parsed) : [];
  return {
    options: {
      ...chosen,
      ...FIXED,
      ...languageLevel(chosen),
      ...nodeTypes(chosen, folder, host),
      customConditions: ["node", ...(chosen.customConditions ?? [])],
    },
    files: parsed?.fileNames.map((name) => resolve(name)) ?? [],
    errors: errors.filter(({ code }) => !NO_INPUTS.includes(code) && !UNKNOWN_OPTION.includes(code)),
  };
}

function parse(configFile: string, host: Host): ts.ParsedCommandLine | undefined {
  return ts.getParsedCommandLineOfConfigFile(configFile, undefined, host);
}

function lists(config: ts.ParsedCommandLine | undefined, file: string): boolean {
  return config?.fileNames.some((name) => resolve(name) === file) ?? false;
}

function libOfThisNode(): string {
  return Number.parseInt(process.versions.node) >= 22 ? "lib.esnext.d.ts" : "lib.es2023.d.ts";
}

/** Top-level await and `await using` need at least this much. */
function languageLevel(chosen: ts.CompilerOptions): ts.CompilerOptions {
  const target: ts.ScriptTarget = Math.max(chosen.target ?? ts.ScriptTarget.ES2023, ts.ScriptTarget.ES2022);
  return {
    target,
    useDefineForClassFields: chosen.useDefineForClassFields ?? (chosen.target ?? target) >= ts.ScriptTarget.ES2022,
    lib: [...(chosen.lib ?? [ts.getDefaultLibFileName({ target })]), DISPOSABLE_LIB],
  };
}

/** The project's own @types/node comes first, and rddc's stands in for it. */
function nodeTypes(chosen: ts.CompilerOptions, folder: string, host: Host): ts.CompilerOptions {
  const roots = ts.getEffectiveTypeRoots(chosen, { getCurrentDirectory: () => folder }) ?? [];
  const named = ts.getAutomaticTypeDirectiveNames({ ...chosen, typeRoots: roots }, host);
  const hasOwn = roots.some((root) => host.fileExists(join(root, "node", "package.json")));
  return { types: [...new Set([...named, "node"])], typeRoots: hasOwn ? roots : [...roots, bundledTypeRoot()] };
}

// Gives a module that has been moved the names by which it knows where it is.
import { pathToFileURL } from "node:url";
import { attachScopes } from "@rollup/pluginutils";
import type { Plugin } from "rollup";
import { DIST_FOLDER } from "../install.js";
import { resolveAsNode } from "../project/packages.js";
import type { Imports } from "../project/targets.js";

export interface Placement {
  /** What `import.meta.url` should be: absolute, or relative to the output folder. */
  readonly url: string;
  /** Whether this is the module that the job starts from. */
  readonly main: boolean;
}

export interface ModuleSource extends Placement {
  readonly file: string;
  readonly imports: Imports;
}

const LITERAL_REQUIRE = /\brequire\(\s*["']([^"']+)["']\s*\)/g;
const COMMONJS_NAME = /(?<![.\w$])(?:require|module|__dirname|__filename)\b(?!["'-])/g;
const RESOLVES_AT_RUN_TIME = /\bimport\.meta\.resolve\b|\bimport\(\s*(?!["'][^"']*["']\s*[,)])/;

/** `sourceOf` knows the project's modules. A bundled package sees the chunk that it is in. */
export function moduleScope(sourceOf: (id: string) => ModuleSource | undefined): Plugin {
  return {
    name: "rddc:module-scope",
    transform(code, id) {
      if (id.endsWith(".json") || id.startsWith(DIST_FOLDER)) return null;
      const source = sourceOf(id);
      let names = [...new Set(code.match(COMMONJS_NAME))].filter((name) => source || name !== "module");
      if (names.length > 0) {
        const scope = attachScopes(this.parse(code));
        names = names.filter((name) => !scope.contains(name));
      }
      const prelude = [
        ...(source ? relocation(code, source, names.length > 0) : []),
        ...commonJsNames(names, code, source),
      ];
      // All on the first line, so that the source map holds.
      return prelude.length === 0 ? null : { code: `${prelude.join(" ")} ${code.replace(/^#!/, "//")}`, map: null };
    },
    renderDynamicImport({ moduleId, targetModuleId, targetChunk, targetModuleAttributes }) {
      const isComputed = targetModuleId === null && targetChunk === null;
      if (!isComputed || !isAbsolute(sourceOf(moduleId)) || Object.keys(targetModuleAttributes).length > 0) return null;
      return { left: "(async (name) => import((import.meta.resolveImport ?? String)(name)))(", right: ")" };
    },
  };
}

function isAbsolute(placement: Placement | undefined): boolean {
  return placement?.url.startsWith("file:") ?? false;
}

function relocation(code: string, placement: Placement, always: boolean): string[] {
  const resolves = isAbsolute(placement) && RESOLVES_AT_RUN_TIME.test(code);
  if (!always && !resolves && !code.includes("import.meta")) return [];
  const lines = [
    'import { relocate as __relocate } from "rddc/internal";',
    `__relocate(import.meta, ${JSON.stringify(placement.url)});`,
    ...(placement.main ? ["import.meta.main = true;"] : []),
  ];
  if (!resolves) return lines;
  const resolver = resolveAsNode("import-meta-resolve", `${DIST_FOLDER}/`, "import");
  return [
    ...lines,
    `import { resolve as __resolve } from ${JSON.stringify(pathToFileURL(resolver!).href)};`,
    "import.meta.resolve = import.meta.resolveImport = (name) => __resolve(String(name), import.meta.url);",
  ];
}

function commonJsNames(names: readonly string[], code: string, source: ModuleSource | undefined): string[] {
  const lines: string[] = [];
  if (names.includes("__dirname")) lines.push("const __dirname = import.meta.dirname;");
  if (names.includes("__filename")) lines.push("const __filename = import.meta.filename;");
  if (names.includes("module")) lines.push("const module = { exports: {} };");
  if (names.includes("require")) {
    lines.push('import { createRequire as __createRequire } from "node:module";');
    lines.push(...requireOf(source && !isAbsolute(source) ? linkedRequires(code, source) : []));
    if (source?.main && names.includes("module")) lines.push("require.main = module;");
  }
  return lines;
}

/** The packages that are required only on some condition. Output that may be moved has to bring them too. */
function linkedRequires(code: string, { imports }: ModuleSource): string[] {
  const required = new Set([...code.matchAll(LITERAL_REQUIRE)].map(([, specifier]) => specifier));
  return imports.map(([specifier]) => specifier).filter((specifier) => required.has(specifier));
}

function requireOf(linked: readonly string[]): string[] {
  if (linked.length === 0) return ["const require = __createRequire(import.meta.url);"];
  const names = linked.map((specifier) => JSON.stringify(specifier));
  return [
    'import { required as __required } from "rddc/internal";',
    ...names.map((name, index) => `import * as __linked${index} from ${name};`),
    `const __linked = new Map([${names.map((name, index) => `[${name}, __linked${index}]`).join(", ")}]);`,
    "const require = new Proxy(__createRequire(import.meta.url), {",
    "apply: (real, _, [name]) => (__linked.has(name) ? __required(__linked.get(name)) : real(name)) });",
  ];
}

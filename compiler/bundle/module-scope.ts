// Gives a module that has been moved the names by which it knows where it is.
import { attachScopes } from "@rollup/pluginutils";
import type { Plugin } from "rollup";
import { resolveAsNode } from "../project/packages.js";
import { DIST_FOLDER } from "../install.js";

export interface Placement {
  /** What `import.meta.url` should be: absolute, or relative to the output folder. */
  readonly url: string;
  /** Whether this is the module that the job starts from. */
  readonly main: boolean;
}

const COMMONJS_NAME = /(?<![.\w$])(?:require|module|__dirname|__filename)\b(?!["'-])/g;
const RESOLVES_AT_RUN_TIME = /\bimport\.meta\.resolve\b|\bimport\(\s*(?!["'][^"']*["']\s*[,)])/;

/** `placementOf` knows the project's modules. A bundled package sees the chunk that it is in. */
export function moduleScope(placementOf: (id: string) => Placement | undefined): Plugin {
  return {
    name: "rddc:module-scope",
    transform(code, id) {
      if (id.endsWith(".json")) return null;
      const placement = placementOf(id);
      let names = [...new Set(code.match(COMMONJS_NAME))].filter((name) => placement || name !== "module");
      if (names.length > 0) {
        const scope = attachScopes(this.parse(code));
        names = names.filter((name) => !scope.contains(name));
      }
      const prelude = [
        ...(placement ? relocation(code, placement, names.length > 0) : []),
        ...commonJsNames(names, placement?.main ?? false),
      ];
      // All on the first line, so that the source map holds.
      return prelude.length === 0 ? null : { code: `${prelude.join(" ")} ${code.replace(/^#!/, "//")}`, map: null };
    },
    renderDynamicImport({ moduleId, targetModuleId, targetChunk, targetModuleAttributes }) {
      const isComputed = targetModuleId === null && targetChunk === null;
      if (!isComputed || !isAbsolute(placementOf(moduleId)) || Object.keys(targetModuleAttributes).length > 0)
        return null;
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
    `import { resolve as __resolve } from ${JSON.stringify(resolver)};`,
    "import.meta.resolve = import.meta.resolveImport = (name) => __resolve(String(name), import.meta.url);",
  ];
}

function commonJsNames(names: readonly string[], main: boolean): string[] {
  const lines: string[] = [];
  if (names.includes("__dirname")) lines.push("const __dirname = import.meta.dirname;");
  if (names.includes("__filename")) lines.push("const __filename = import.meta.filename;");
  if (names.includes("module")) lines.push("const module = { exports: {} };");
  if (names.includes("require")) {
    lines.push('import { createRequire as __createRequire } from "node:module";');
    lines.push("const require = /*#__PURE__*/ __createRequire(import.meta.url);");
    if (main && names.includes("module")) lines.push("require.main = module;");
  }
  return lines;
}

// The two things that can become of a package: it is linked where it is installed, or copied into the output.
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import commonjsPlugin from "@rollup/plugin-commonjs";
import type { PartialResolvedId, Plugin } from "rollup";
import { DIST_PATTERN } from "../install.js";
import { isCommonJs, resolveAsNode } from "../project/packages.js";
import { isBuiltin } from "../project/targets.js";
import { nativePackageOf } from "./native.js";

export interface Packages {
  readonly plugins: readonly Plugin[];
  /** What an import of `specifier`, which leads to `file`, becomes. */
  link(specifier: string, file: string): PartialResolvedId;
}

// The plugin's types describe its CommonJS build.
const commonjs = commonjsPlugin as unknown as typeof commonjsPlugin.default;

const INTEROP = "\0rddc:commonjs:";
const REQUIRED_LATER = ".rddc-required.cjs";

export function linkedPackages(): Packages {
  return {
    plugins: [commonJsInterop()],
    link: (_specifier, file) =>
      isCommonJs(file) ? { id: INTEROP + file } : { id: pathToFileURL(file).href, external: true },
  };
}

/** A native addon cannot be copied. It is loaded by name at run time, and its name is added to `native`. */
export function copiedPackages(native: Set<string>): Packages {
  const leftOut = (specifier: string, file: string): string | undefined => {
    const addon = nativePackageOf(file);
    if (addon === undefined) return undefined;
    native.add(addon);
    return specifier.startsWith(".") ? file : specifier;
  };
  const link: Packages["link"] = (specifier, file) => {
    const name = leftOut(specifier, file);
    if (name !== undefined) return isCommonJs(file) ? { id: INTEROP + name } : { id: name, external: true };
    return { id: file };
  };
  const required = new Map<string, string>();
  const withinPackages: Plugin = {
    name: "rddc:packages",
    resolveId(specifier, importer, { custom }) {
      if (importer === undefined || specifier.startsWith("\0")) return null;
      if (isBuiltin(specifier)) return { id: specifier, external: true };
      if (required.has(specifier)) return specifier;
      const how = (custom?.["node-resolve"] as { isRequire?: boolean } | undefined)?.isRequire ? "require" : "import";
      const from = importer.replace(/^\0|\?.*$/g, "");
      const file = resolveAsNode(specifier, from, how);
      if (how === "import") return file === undefined ? { id: specifier, external: true } : link(specifier, file);
      const name = file === undefined ? specifier : leftOut(specifier, file);
      if (name === undefined) return file;
      // An optional dependency may be missing. Only a call of `require` may fail for it, not the job's start.
      const id = join(dirname(from), encodeURIComponent(name) + REQUIRED_LATER);
      required.set(id, name);
      return id;
    },
    load(id) {
      return required.has(id)
        ? `const name = ${JSON.stringify(required.get(id))}; module.exports = require(name);`
        : null;
    },
  };
  const converter = commonjs({
    // The runtime is large, and holds no CommonJS.
    exclude: DIST_PATTERN,
    ignore: isBuiltin,
    ignoreDynamicRequires: true,
    ignoreTryCatch: false,
    sourceMap: false,
  });
  return { plugins: [commonJsInterop(), withinPackages, converter], link };
}

/** Node finds only some of a CommonJS module's names, and none of lodash's. TypeScript lets one import them all. */
function commonJsInterop(): Plugin {
  return {
    name: "rddc:commonjs-interop",
    load(id) {
      if (!id.startsWith(INTEROP)) return null;
      const code = [
        'import { createRequire } from "node:module";',
        `export const __exports = createRequire(import.meta.url)(${JSON.stringify(id.slice(INTEROP.length))});`,
        'export default __exports?.__esModule && "default" in __exports ? __exports.default : __exports;',
      ];
      return { code: code.join("\n"), syntheticNamedExports: "__exports" };
    },
  };
}

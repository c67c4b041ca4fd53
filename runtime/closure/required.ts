import { isObject } from "./properties.js";

const INTEROP_KEYS = new Set(["default", "module.exports", "__esModule"]);

/** What `require` gives for a module, worked out from what `import` gave. */
export function required(namespace: Record<string, unknown>): unknown {
  // The compiler gives this export to each CommonJS module of the project.
  if (typeof namespace.rddcRequire === "function") return namespace.rddcRequire();
  if (!("default" in namespace)) return namespace;
  const exported = namespace.default;
  const isAll = Object.keys(namespace).every((key) => INTEROP_KEYS.has(key) || (isObject(exported) && key in exported));
  return isAll ? exported : namespace;
}

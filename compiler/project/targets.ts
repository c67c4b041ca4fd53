import { readFileSync } from "node:fs";
import { isBuiltin as isNodeBuiltin } from "node:module";
import { isInstalled } from "../cache/inputs.js";
import { isCommonJs } from "./packages.js";

/** A project module is compiled, and runs on the driver alone. A package is imported as it is, on either side. */
export interface Target {
  readonly kind: "project" | "package" | "json";
  readonly file: string;
}

export type Imports = readonly (readonly [specifier: string, target: Target])[];

const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;

/** Whether `file`, a real path, is the user's own code. A workspace package is, as it lies outside node_modules. */
export function isProjectModule(file: string): boolean {
  return SOURCE_FILE.test(file) && !isInstalled(file) && !isBuiltCommonJs(file);
}

/** Another compiler's output, such as a workspace package's dist/, whose exports cannot be listed without running it. */
function isBuiltCommonJs(file: string): boolean {
  return isCommonJs(file) && readFileSync(file, "utf8").includes("__esModule");
}

export function targetAt(file: string): Target {
  return { kind: file.endsWith(".json") ? "json" : isProjectModule(file) ? "project" : "package", file };
}

/** The Node that runs the output may have modules that this one has not. */
export function isBuiltin(specifier: string): boolean {
  return specifier.startsWith("node:") || isNodeBuiltin(specifier);
}

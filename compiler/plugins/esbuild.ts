import type { Plugin } from "esbuild";
import type { Options } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { Options };

/** Compiles rddc jobs in an esbuild build, and adds their executor to its output. */
export default function rddc(options?: Options): Plugin {
  return unplugin.esbuild(options);
}

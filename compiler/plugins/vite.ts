import type { Plugin } from "vite";
import type { Options } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { Options };

/** Compiles rddc jobs under Vitest, and in a Vite build, to whose output it adds their executor. */
export default function rddc(options?: Options): Plugin {
  return unplugin.vite(options);
}

import type { WebpackPluginInstance } from "webpack";
import type { Options } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { Options };

/** Compiles rddc jobs in a webpack build, and adds their executor to its output. */
export default function rddc(options?: Options): WebpackPluginInstance {
  return unplugin.webpack(options);
}

// The files by which the compiler and the runtime meet, in a folder of compiled output.

export const DRIVER_ENTRY = "driver.mjs";
export const EXECUTOR_ENTRY = "executor.mjs";
/** In self-contained output: a JSON list of the files that the executor may load. */
export const EXECUTOR_FILES = "executor-files.json";
/** In output that refers to packages in place: what a self-contained executor can be bundled from. */
export const EXECUTOR_SOURCES = "executor-sources.json";

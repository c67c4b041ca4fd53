// node --import rddc/register job.ts
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { rddcEntry } from "../install.js";

// NODE_OPTIONS brings this into rddc's workers too, which load only what has been compiled.
if (isMainThread) {
  const runtime = pathToFileURL(rddcEntry("rddc/internal", "default")!).href;
  const { takeOverProcess } = (await import(runtime)) as { takeOverProcess(): void };
  takeOverProcess();
  register("./register-hooks.js", import.meta.url);
}

import { RddcError } from "../errors.js";
import { useHadoop } from "../io/file-system.js";
import type { Backend, BackendOptions, HadoopFormat } from "../plan/backend.js";
import type { Call } from "../plan/call.js";
import type { SparkBackend } from "../spark/backend.js";
import { createThreadBackend } from "../threads/backend.js";
import type { Settings } from "./options.js";

/** A promise, so that Spark's backend is loaded only by the jobs that use it. */
export function openBackend(options: BackendOptions, threads: number | undefined): Promise<Backend> {
  if (threads !== undefined) return Promise.resolve(createThreadBackend(options, threads));
  let backend: SparkBackend;
  // At once, since the program's next line may name a Hadoop URI.
  const withdraw = useHadoop({
    ask: async (request) => (await opened).ask(request),
    askNow: (request, bytes) => backend.askNow(request, bytes),
  });
  const opened = import("../spark/backend.js").then(
    ({ SparkBackend }) => (backend = new SparkBackend(options, withdraw)),
  );
  return opened;
}

/** Checks and copies the options of a call that uses a Hadoop format, which the option `formatOption` names. */
export function hadoopFormatOf(call: Call, options: object, formatOption: string, settings: Settings): HadoopFormat {
  const { conf = {}, ...classes } = call.object("options", options) as Record<string, unknown>;
  if (settings.threads !== undefined) {
    const problem = `${call.method} at ${call.site} needs a Spark master, but the master is "${settings.master}".`;
    throw new RddcError("needs-spark", `${problem} Run with --master spark://host:7077.`);
  }
  const converters = ["keyConverter", "valueConverter"].filter((name) => classes[name] !== undefined);
  const names = [formatOption, "keyClass", "valueClass", ...converters];
  const entries = Object.entries(call.object("conf", conf as object));
  for (const [name, value] of entries) call.that(`conf["${name}"]`, value, typeof value === "string", "a string");
  return {
    ...Object.fromEntries(names.map((name) => [name, call.text(name, classes[name] as string)])),
    conf: Object.fromEntries(entries),
  };
}

// What Spark is told, and by which way.
import type { BackendOptions } from "../plan/backend.js";

/** Spark's own pattern for what its UI hides. */
const SECRET = /secret|password|token|access[.]?key/i;
const DEFAULT_TASK_BYTES = 512 * 2 ** 20;

export interface SparkSettings {
  /** For spark-submit, which needs some settings before it starts the JVM. */
  readonly flags: readonly string[];
  /** Sent over the pipe, as anyone on the machine can read a command line. */
  readonly settings: Record<string, string>;
  /** These yield to spark-defaults.conf. */
  readonly defaults: Record<string, string>;
  readonly environment: NodeJS.ProcessEnv;
}

export function sparkSettings({ master, appName, maxAttempts, memoryBytes, spark }: BackendOptions): SparkSettings {
  const given = Object.entries({ "spark.task.maxFailures": String(maxAttempts), ...spark });
  const open = given.filter(([name]) => !SECRET.test(name)).flatMap((entry) => ["--conf", entry.join("=")]);
  return {
    flags: ["--master", master, "--deploy-mode", "client", "--name", appName, ...open],
    settings: Object.fromEntries(given.filter(([name]) => SECRET.test(name))),
    defaults: {
      "spark.rddc.driverNode": process.execPath,
      "spark.rddc.taskMemory": `${Math.min(memoryBytes, DEFAULT_TASK_BYTES)}b`,
      "spark.log.level": "WARN",
      // The option maxResultSize does this.
      "spark.driver.maxResultSize": "0",
      // An object stream holds on to this many elements, and ours are blocks.
      "spark.serializer.objectStreamReset": "4",
    },
    environment: { ...(master.startsWith("local-cluster") && { SPARK_LOCAL_IP: "127.0.0.1" }), ...process.env },
  };
}

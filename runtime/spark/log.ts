// Spark's own log is shown only on request. Otherwise it is kept for errors, and watched for what a user must know.
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { BackendOptions } from "../plan/backend.js";

const KEPT_LINES = 8;
const NOISE =
  /^\s+(at |\.\.\. )|^\s*$|^\S+ \S+ INFO |NativeCodeLoader|^WARNING: Using incubator|log4j profile|log level/;
const NO_EXECUTORS = "Initial job has not accepted any resources";

export class SparkLog {
  readonly #lines: string[] = [];

  constructor(private readonly options: BackendOptions) {}

  follow(input: Readable): void {
    createInterface({ input }).on("line", (line) => {
      if ("spark.log.level" in this.options.spark) process.stderr.write(`${line}\n`);
      if (NOISE.test(line)) return;
      if (this.#lines.push(line.slice(0, 400)) > KEPT_LINES) this.#lines.shift();
      if (!line.includes(NO_EXECUTORS)) return;
      this.#warn(
        "Spark has no executor for the job yet. Check that workers have the cores and memory that it asks for.",
      );
    });
  }

  warnOfSlowStart(): void {
    this.#warn(`Spark is still starting with the master ${this.options.master}.${this.summary()}`);
  }

  /** To follow a message. */
  summary(): string {
    const advice = ' To see all of its log, set "spark.log.level" in the option spark.';
    return this.#lines.length === 0 ? advice : `${advice} It ends:\n  ${this.#lines.join("\n  ")}`;
  }

  #warn(message: string): void {
    this.options.emit({ type: "warning", warning: { code: "spark-waiting", message } });
  }
}

import { availableParallelism, tmpdir, totalmem } from "node:os";
import { basename, resolve } from "node:path";
import { MAX_PARTITIONS, show } from "../arguments.js";
import { RddcError } from "../errors.js";

/** Precedence: these options, then `rddc run` flags, then variables (RDDC_MASTER, RDDC_MEMORY, RDDC_LOCAL_DIR, …). */
export interface ContextOptions {
  /** "local[*]" (default) or "local[N]": worker threads. Any other Spark master URL: Apache Spark. */
  master?: string;
  /** The name in the UI. Default: that of the program's file. */
  appName?: string;
  /** The partitions of `parallelize`, `range` and shuffles, where the call names none. */
  defaultParallelism?: number;
  /** Bytes, or "512m", "4g": what cache, shuffle and aggregation may hold, over all workers, before they spill. */
  memory?: number | string;
  /** The most that one action may bring to the driver, as encoded. Default "1g"; 0 for no limit. */
  maxResultSize?: number | string;
  /** Where shuffle, spill and disk-cache files go. Default: the system's temporary folder. */
  localDir?: string;
  /** Tries for each task. Default 4. */
  maxAttempts?: number;
  /** Progress on stderr. Default: when stderr is a terminal. */
  progress?: boolean;
  /** Serve the live UI on loopback; a number is the port. */
  ui?: boolean | number;
  /** Write the UI as one self-contained HTML file when the context ends. */
  report?: string;
  /** Passed to Spark as they are. */
  spark?: Record<string, string>;
}

/** @internal */
export interface Settings {
  readonly master: string;
  /** Undefined under a Spark master. */
  readonly threads: number | undefined;
  readonly appName: string;
  /** Only if the user set it. */
  readonly defaultParallelism: number | undefined;
  readonly memoryBytes: number;
  readonly maxResultBytes: number;
  readonly localDir: string;
  readonly maxAttempts: number;
  readonly progress: boolean;
  readonly ui: boolean | number;
  readonly report: string | undefined;
  readonly spark: Readonly<Record<string, string>>;
}

interface Form<T> {
  readonly expected: string;
  /** From an option or a variable's text. Undefined if it is not valid. */
  parse(given: unknown): T | undefined;
}

/** @internal */
export const DEFAULT_MAX_RESULT_BYTES = 2 ** 30;
const LOCAL_MASTER = /^local(?:\[\s*(\*|[1-9]\d*)\s*(?:,\s*([1-9]\d*)\s*)?\])?$/;
const SPARK_MASTER = /^(?:yarn$|local-cluster\[|[a-z][a-z\d]*:\/\/)/;
const MAX_THREADS = 1024;

const TEXT: Form<string> = {
  expected: "a string that is not empty",
  parse: (given) => (typeof given === "string" && given !== "" ? given : undefined),
};

const MASTER: Form<string> = {
  expected: `"local[*]", "local[N]" with N from 1 to ${MAX_THREADS}, or a Spark master such as "spark://host:7077"`,
  parse: (given) =>
    typeof given === "string" && (SPARK_MASTER.test(given) || (threadsOf(given) ?? Infinity) <= MAX_THREADS)
      ? given
      : undefined,
};

const FLAG: Form<boolean> = {
  expected: "true or false",
  parse: (given) => (/^(true|1)$/.test(String(given)) ? true : /^(false|0)$/.test(String(given)) ? false : undefined),
};

const UI: Form<boolean | number> = {
  expected: "true, false or a port",
  // As a variable's text, "0" is the port that means any, and "1" is true.
  parse: (given) => (given === "1" ? true : (wholeNumber(0, 65535).parse(given) ?? FLAG.parse(given))),
};

const SPARK: Form<Record<string, string>> = {
  expected: 'an object of strings, such as {"spark.executor.memory": "4g"}',
  parse(given) {
    try {
      const parsed = (typeof given === "string" ? JSON.parse(given) : given) as Record<string, string>;
      const isRecord = typeof parsed === "object" && !Array.isArray(parsed);
      return isRecord && Object.values(parsed).every((value) => typeof value === "string") ? { ...parsed } : undefined;
    } catch {
      return undefined;
    }
  },
};

function wholeNumber(least: number, most: number): Form<number> {
  return {
    expected: `a whole number from ${least} to ${most}`,
    parse: (given) =>
      /^\d+$/.test(String(given)) && Number(given) >= least && Number(given) <= most ? Number(given) : undefined,
  };
}

function size(least: number, most: number): Form<number> {
  return {
    expected: 'a number of bytes, or a size such as "512m" or "4g"',
    parse(given) {
      const [, amount, unit] = /^(\d+(?:\.\d+)?|infinity)\s*(?:([kmgt])(?:i?b)?|b)?$/i.exec(String(given)) ?? [];
      const bytes = Math.floor(Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0));
      return bytes >= least && bytes <= most ? bytes : undefined;
    },
  };
}

const FORMS = {
  master: MASTER,
  appName: TEXT,
  defaultParallelism: wholeNumber(1, MAX_PARTITIONS),
  memory: size(1, Number.MAX_SAFE_INTEGER),
  maxResultSize: size(0, Infinity),
  localDir: TEXT,
  maxAttempts: wholeNumber(1, 1_000_000),
  progress: FLAG,
  ui: UI,
  report: TEXT,
  spark: SPARK,
} satisfies Record<keyof ContextOptions, Form<unknown>>;

type Parsed<Name extends keyof typeof FORMS> = ReturnType<(typeof FORMS)[Name]["parse"]>;

/** `rddc run` passes its flags as variables, so they need no rank of their own. @internal */
export function resolveSettings(options: ContextOptions, variables: NodeJS.ProcessEnv): Settings {
  if (typeof options !== "object" || options === null) {
    throw invalidOption(`new Context takes options, such as { master: "local[2]" }, but was given ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(FORMS, name));
  if (unknown)
    throw invalidOption(`There is no option "${unknown}". The options are ${Object.keys(FORMS).join(", ")}.`);

  function setting<Name extends keyof typeof FORMS>(name: Name, from = options): Parsed<Name> | undefined {
    const variable = `RDDC_${name.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
    const given = from[name] ?? (variables[variable] || undefined);
    if (given === undefined) return undefined;
    const parsed = FORMS[name].parse(given);
    if (parsed !== undefined) return parsed as Parsed<Name>;
    const source = given === from[name] ? `The option ${name}` : `${variable}, which sets the option ${name},`;
    throw invalidOption(`${source} must be ${FORMS[name].expected}, but is ${show(given)}.`);
  }

  const master = setting("master") ?? "local[*]";
  const report = setting("report");
  return {
    master,
    threads: threadsOf(master),
    appName: setting("appName") ?? basename(process.argv[1] ?? "rddc"),
    defaultParallelism: setting("defaultParallelism"),
    memoryBytes: setting("memory") ?? defaultMemory(),
    maxResultBytes: Math.min(
      (setting("maxResultSize") ?? DEFAULT_MAX_RESULT_BYTES) || Infinity,
      Number.MAX_SAFE_INTEGER,
    ),
    localDir: resolve(setting("localDir") ?? tmpdir()),
    maxAttempts: setting("maxAttempts") ?? Number(LOCAL_MASTER.exec(master)?.[2] ?? 4),
    progress: setting("progress") ?? process.stderr.isTTY === true,
    ui: setting("ui") ?? false,
    report: report && resolve(report),
    spark: { ...setting("spark", {}), ...setting("spark") },
  };
}

function threadsOf(master: string): number | undefined {
  const match = LOCAL_MASTER.exec(master);
  if (!match) return undefined;
  return match[1] === "*" ? availableParallelism() : Number(match[1] ?? 1);
}

/** Under half of what the machine or its cgroup allows: the heaps and the user's own data need the rest. */
function defaultMemory(): number {
  return Math.floor(0.4 * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}

function invalidOption(message: string): RddcError {
  return new RddcError("invalid-option", message);
}

// The flags of `rddc run` that mirror ContextOptions. They reach the job's Context as variables, and it checks them.
import { InvalidArgumentError, Option, type Command } from "commander";
import { RddcError } from "../../runtime/errors.js";

const FLAGS: readonly { option: Option; variable: string }[] = [
  flag("--master <url>", "RDDC_MASTER", 'local[N] for N threads, or a Spark master (default: "local[*]")'),
  flag("--app-name <name>", "RDDC_APP_NAME", "the name shown in the UI and by Spark"),
  flag("--default-parallelism <n>", "RDDC_DEFAULT_PARALLELISM", "partitions, where the job names no number"),
  flag("--memory <size>", "RDDC_MEMORY", "what cache and shuffles may hold before they spill, such as 4g"),
  flag("--max-result-size <size>", "RDDC_MAX_RESULT_SIZE", "the most that one action may bring to the driver"),
  flag("--local-dir <folder>", "RDDC_LOCAL_DIR", "where shuffle, spill and cache files go"),
  flag("--max-attempts <n>", "RDDC_MAX_ATTEMPTS", "tries for each task (default: 4)"),
  flag("--progress", "RDDC_PROGRESS", "show progress on stderr (default: when it is a terminal)"),
  flag("--no-progress", "RDDC_PROGRESS", "show no progress"),
  flag("--ui [port]", "RDDC_UI", "serve the live UI on loopback"),
  flag("--report <file>", "RDDC_REPORT", "write the UI as one HTML file at the end"),
];

export function addContextFlags(command: Command): Command {
  for (const { option } of FLAGS) command.addOption(option);
  return command.option("--conf <key=value>", "a setting for Spark; may be repeated", addSetting);
}

export function contextVariables(flags: Readonly<Record<string, unknown>>): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const { option, variable } of FLAGS) {
    const value = flags[option.attributeName()];
    if (value !== undefined) variables[variable] = String(option.isBoolean() || option.negate ? Number(value) : value);
  }
  if (flags.conf) variables.RDDC_SPARK = JSON.stringify({ ...inheritedSettings(), ...flags.conf });
  return variables;
}

/** In `run --ui job.ts`, commander would take the job for the port. */
export function settleOptionalValues(run: Command, args: readonly string[]): string[] {
  const settled = [...args];
  if (args[0] !== run.name()) return settled;
  for (let index = 1; args[index]?.startsWith("-"); index++) {
    const option = run.options.find(({ long }) => long === args[index]);
    if (option?.optional && !/^\d+$/.test(args[index + 1] ?? "")) settled[index] += "=true";
    else if (option?.required || option?.optional) index++;
  }
  return settled;
}

function flag(usage: string, variable: string, description: string): (typeof FLAGS)[number] {
  return { option: new Option(usage, description), variable };
}

function addSetting(setting: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = setting.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as key=value.");
  return { ...earlier, [setting.slice(0, equals)]: setting.slice(equals + 1) };
}

function inheritedSettings(): object {
  try {
    return JSON.parse(process.env.RDDC_SPARK || "{}") as object;
  } catch {
    throw new RddcError("invalid-option", "RDDC_SPARK must be a JSON object of Spark settings. Mend it or unset it.");
  }
}

#!/usr/bin/env node
// Each command is imported when it is chosen, so that a cached `rddc run` loads nothing of the compiler.
import { Command, CommanderError, Option } from "commander";
import { RddcError } from "../../runtime/errors.js";
import { VERSION } from "../install.js";
import { addContextFlags, contextVariables, settleOptionalValues } from "./context-flags.js";
import type { CheckFlags } from "./check.js";
import type { CompileFlags } from "./compile.js";
import type { ExplainFlags } from "./explain.js";
import { printError } from "./output.js";
import { prepareRun, type BuildFlags } from "./run.js";

const USAGE_EXIT_CODE = 2;

/** Set by `run`, and started once the command line is done with, so that the job's errors are not taken for ours. */
let driverUrl: string | undefined;

const program = new Command("rddc")
  .description("Compile and run TypeScript programs written with Spark's RDD model.")
  .version(VERSION, "-v, --version", "print the version")
  .helpOption("-h, --help", "print this help")
  .helpCommand("help [command]", "print the help of a command")
  .enablePositionalOptions()
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride()
  .addHelpText("after", examples("rddc run job.ts", "rddc compile job.ts -o out", "rddc check"));

const run = withBuildFlags(addContextFlags(program.command("run")))
  .description("compile a job, or take it from the cache, and run it")
  .argument("<job>", "the job's .ts or .js file")
  .argument("[args...]", "passed to the job, from process.argv[2] on")
  .passThroughOptions()
  .addHelpText(
    "after",
    examples(
      "rddc run job.ts input.txt",
      "rddc run --master 'local[4]' --memory 2g --ui job.ts",
      "rddc run --master spark://host:7077 --conf spark.executor.memory=4g job.ts",
    ),
  )
  .action(async (job: string, args: string[], flags: BuildFlags & Record<string, unknown>) => {
    Object.assign(process.env, contextVariables(flags));
    driverUrl = await prepareRun(job, args, flags);
  });

withBuildFlags(program.command("compile"))
  .description("write a job as a folder that runs with plain node")
  .argument("<job>", "the job's .ts or .js file")
  .requiredOption("-o, --out <folder>", "where to write driver.mjs and the rest")
  .option("-w, --watch", "compile again whenever a source file changes")
  .addHelpText("after", examples("rddc compile job.ts -o out && node out/driver.mjs"))
  .action(async (job: string, flags: CompileFlags) => (await import("./compile.js")).compileCommand(job, flags));

program
  .command("check")
  .description("report mistakes without running anything")
  .argument("[files...]", "files, folders or globs (default: the project in this folder)")
  .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
  .option("--no-typecheck", "leave out TypeScript's type errors")
  .addHelpText("after", examples("rddc check", "rddc check --format json src/job.ts"))
  .action(async (files: string[], flags: CheckFlags) => (await import("./check.js")).checkCommand(files, flags));

program
  .command("explain")
  .description("show a job's stages, and what the optimiser does with each, without running it")
  .argument("<job>", "the job's .ts or .js file")
  .option("--code", "print the function of each stage too")
  .addHelpText("after", examples("rddc explain job.ts", "rddc explain --code job.ts"))
  .action(async (job: string, flags: ExplainFlags) => (await import("./explain.js")).explainCommand(job, flags));

function withBuildFlags(command: Command): Command {
  return command
    .option("--no-optimize", "call closures as they are written; the results are the same")
    .option("--no-typecheck", "go on in spite of type errors");
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

try {
  await program.parseAsync(settleOptionalValues(run, process.argv.slice(2)), { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : USAGE_EXIT_CODE;
  else if (error instanceof RddcError) printError(error);
  else throw error;
}
if (driverUrl) await import(driverUrl);

// Runs jobs as a user would: in a folder of their own, through the built command.
import { spawn, type ChildProcess } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const REPOSITORY = resolve(import.meta.dirname, "../..");
export const CLI = join(REPOSITORY, "dist/cli.js");

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export interface Running {
  child: ChildProcess;
  /** Resolves once stdout and stderr together match `pattern`. */
  printed(pattern: RegExp): Promise<void>;
  outcome: Promise<Outcome>;
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "rddc-test-")));
const children = new Set<ChildProcess>();

afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});

/** A new folder outside the repository that holds `files`. `packages` are linked into its node_modules. */
export function makeFolder(files: Record<string, string> = {}, packages: readonly string[] = []): string {
  const folder = mkdtempSync(join(scratch, "job-"));
  writeFiles(folder, files);
  for (const name of packages) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === "rddc" ? REPOSITORY : join(REPOSITORY, "node_modules", name), link, "junction");
  }
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

export function start(command: string, args: readonly string[], { cwd, env }: RunOptions = {}): Running {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, VITEST: undefined, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  children.add(child);
  const output = { stdout: "", stderr: "" };
  const watchers = new Set<() => void>();
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      output[name] += text;
      for (const watcher of watchers) watcher();
    });
  }
  const outcome = new Promise<Outcome>((done, fail) => {
    child.once("error", fail).once("close", (code, signal) => done({ code, signal, ...output }));
  }).finally(() => children.delete(child));
  const printed = (pattern: RegExp): Promise<void> =>
    new Promise((done, fail) => {
      const watcher = (): void => void (pattern.test(output.stdout + output.stderr) && done());
      watchers.add(watcher);
      watcher();
      outcome.then(() => fail(new Error(`Ended without ${pattern}:\n${output.stdout}${output.stderr}`)), fail);
    });
  return { child, printed, outcome };
}

export function node(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return start(process.execPath, args, options).outcome;
}

export function rddc(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return node([CLI, ...args], options);
}

export interface JobOptions extends Pick<RunOptions, "env"> {
  /** For `rddc run`. */
  flags?: readonly string[];
  /** For the job. */
  args?: readonly string[];
  /** Written beside job.ts. */
  files?: Record<string, string>;
  packages?: readonly string[];
}

/** Writes `source` as job.ts in a new folder, and runs it there. */
export async function runJob(source: string, options: JobOptions = {}): Promise<Outcome & { folder: string }> {
  const { flags = [], args = [], files, packages, env } = options;
  const folder = makeFolder({ "job.ts": source, ...files }, packages);
  return { ...(await rddc(["run", ...flags, "job.ts", ...args], { cwd: folder, env })), folder };
}

/** The stdout of a run that must have succeeded. */
export function outputOf({ code, signal, stdout, stderr }: Outcome): string {
  if (code !== 0) throw new Error(`Ended with ${signal ?? `exit code ${code}`}:\n${stderr}${stdout}`);
  return stdout;
}

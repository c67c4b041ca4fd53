import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { RddcError } from "../errors.js";
import { toJson } from "../io/json/stringify.js";
import { killTrees } from "../process-tree.js";
import type { BuiltinContext } from "./types.js";

export interface PipeCommand {
  readonly words: readonly string[];
  readonly env: Readonly<Record<string, string>> | undefined;
  readonly checkCode: boolean;
  readonly header: (() => Iterable<string>) | undefined;
  readonly format: ((x: unknown) => string) | undefined;
}

const WRITE_LENGTH = 1 << 16;
const KEPT_STDERR_LENGTH = 4000;
const LINE_END = /\r\n|\n|\r/;

/** One process for the partition. Its input is fed while its output and stderr are drained, so it never stalls. */
export function pipe(
  _: BuiltinContext,
  command: PipeCommand,
): (batches: AsyncIterable<Iterable<unknown>>) => AsyncIterable<string[]> {
  return async function* (batches) {
    const [program, ...args] = command.words;
    const child = spawn(program, args, { env: { ...process.env, ...command.env } });
    const ended = watch(child, command);
    const fed = feed(child.stdin, textOf(batches, command)).then(
      () => undefined,
      (thrown: unknown) => {
        stop(child);
        return { thrown };
      },
    );
    try {
      yield* linesOf(child.stdout);
      const failure = (await fed) ?? (await ended);
      if (failure) throw failure.thrown;
    } catch (thrown) {
      stop(child);
      // A failure upstream is what broke the child's output, and is the one to report.
      throw ((await fed) ?? { thrown }).thrown;
    } finally {
      stop(child);
      await Promise.all([fed, ended]);
    }
  };
}

function stop(child: ChildProcessWithoutNullStreams): void {
  if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) killTrees([child.pid]);
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
}

/** Resolves when the child has ended, with the error if it failed. */
function watch(
  child: ChildProcessWithoutNullStreams,
  { words, checkCode }: PipeCommand,
): Promise<{ thrown: RddcError } | undefined> {
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-KEPT_STDERR_LENGTH)));
  return new Promise((resolve) => {
    const fail = (what: string, cause?: Error): void =>
      resolve({ thrown: new RddcError("pipe-failed", `pipe: ${JSON.stringify(words.join(" "))} ${what}`, { cause }) });
    child.on("error", (error) => {
      fail(`could not be started (${error.message}). Check that it is installed where the tasks run.`, error);
    });
    child.on("close", (code, signal) => {
      if (code === 0 || (!checkCode && code !== null)) return resolve(undefined);
      const said = stderr.trim() === "" ? "" : ` Its stderr ends:\n${stderr.trimEnd()}`;
      if (code === null) fail(`was ended by ${signal}.${said}`);
      else fail(`ended with exit code ${code}. Pass checkCode: false if that is no failure.${said}`);
    });
  });
}

async function* textOf(
  batches: AsyncIterable<Iterable<unknown>>,
  { header, format }: PipeCommand,
): AsyncIterable<string> {
  for (const line of header?.() ?? []) yield `${line}\n`;
  const lineOf = format ?? formatLine;
  for await (const batch of batches) {
    let text = "";
    for (const element of batch) {
      text += `${lineOf(element)}\n`;
      if (text.length < WRITE_LENGTH) continue;
      yield text;
      text = "";
    }
    yield text;
  }
}

function formatLine(element: unknown): string {
  return typeof element === "object" && element !== null ? toJson(element) : String(element);
}

/** A child may stop reading early, as `head` does. Its exit code alone says whether that is a failure. */
async function feed(stdin: Writable, texts: AsyncIterable<string>): Promise<void> {
  stdin.on("error", () => {});
  for await (const text of texts) {
    const refused = await new Promise((resolve) => stdin.write(text, resolve));
    if (refused) return;
  }
  stdin.end();
}

async function* linesOf(stdout: Readable): AsyncIterable<string[]> {
  let unfinished = "";
  let afterCr = false;
  for await (const chunk of stdout.setEncoding("utf8") as AsyncIterable<string>) {
    const lines = (afterCr && chunk.startsWith("\n") ? chunk.slice(1) : chunk).split(LINE_END);
    afterCr = chunk.endsWith("\r");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (lines.length > 0) yield lines;
  }
  if (unfinished !== "") yield [unfinished];
}

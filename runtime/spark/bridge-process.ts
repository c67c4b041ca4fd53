// The JVM that spark-submit starts, as the driver sees it. It keeps this process alive only while it owes a reply.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RddcError } from "../errors.js";
import type { BackendOptions } from "../plan/backend.js";
import { onProcessEnd } from "../storage/process-end.js";
import { encodeFrame, frameReceiver, readFrameSync, writeFrameSync, type Frame } from "./frames.js";
import { findInstallation, writeBridgeJar } from "./installation.js";
import { SparkLog } from "./log.js";
import { checkReachable } from "./master.js";
import type { BridgeEvent, Reply, Request } from "./protocol.js";
import { sparkSettings } from "./settings.js";

const PIPES = ["events", "questions", "answers"];
const STOP_TIMEOUT_MS = 60_000;
const SLOW_START_MS = 60_000;

export class BridgeProcess {
  /** Private to this user. It holds the named pipes, so nothing listens, and what is shipped. */
  readonly folder = mkdtempSync(join(tmpdir(), "rddc-spark-"));
  readonly #pending = new Map<number, { resolve(reply: Reply): void; reject(error: Error): void }>();
  readonly #stopping = new AbortController();
  /** The JVM itself ends when its stdin closes. */
  readonly #withdrawCleanup = onProcessEnd(() => this.#removeFolder());
  readonly #log: SparkLog;
  #child: ChildProcess | undefined;
  #exited: Promise<void> | undefined;
  #ending: RddcError | undefined;
  #blocking: { readonly questions: number; readonly answers: number } | undefined;
  #nextId = 0;

  constructor(
    private readonly options: BackendOptions,
    private readonly receive: (event: Frame<BridgeEvent>) => void,
  ) {
    this.#log = new SparkLog(options);
  }

  async start(): Promise<void> {
    const { master } = this.options;
    const { signal } = this.#stopping;
    const installation = findInstallation(master);
    await checkReachable(master);
    const jar = await writeBridgeJar(installation, this.folder, signal);
    signal.throwIfAborted();
    const [events, questions, answers] = PIPES.map((name) => join(this.folder, name));
    execFileSync("mkfifo", [events, questions, answers]);
    const { flags, environment, settings, defaults } = sparkSettings(this.options);
    this.#spawn(installation.submit, [...flags, "--class", "rddc.Bridge", jar, events], environment, events);
    const reminder = setTimeout(() => this.#log.warnOfSlowStart(), SLOW_START_MS).unref();
    await this.request({ type: "start", settings, defaults, questions, answers }).finally(() => clearTimeout(reminder));
    this.#blocking = { questions: openEnd(questions, "w"), answers: openEnd(answers, "r") };
  }

  /** The reply, even if it tells of an error. */
  ask(request: Request, blobs?: readonly Uint8Array[]): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.#ending) throw this.#ending;
      const id = this.#nextId++;
      this.#pending.set(id, { resolve, reject });
      this.#child!.ref();
      const stdin = this.#child!.stdin!;
      stdin.cork();
      for (const piece of encodeFrame({ ...request, id }, blobs)) stdin.write(piece);
      stdin.uncork();
    });
  }

  async request(request: Request, blobs?: readonly Uint8Array[]): Promise<void> {
    const { error } = await this.ask(request, blobs);
    if (error === undefined) return;
    const what =
      request.type === "start" ? `start with the master ${this.options.master}` : `carry out "${request.type}"`;
    throw new RddcError("spark-failed", `Spark could not ${what}: ${error}${this.#log.summary()}`);
  }

  askNow(request: Request, blobs?: readonly Uint8Array[]): Frame<Reply> {
    if (this.#ending) throw this.#ending;
    const { questions, answers } = this.#blocking!;
    writeFrameSync(questions, request, blobs);
    const reply = readFrameSync<Reply>(answers);
    if (!reply) throw this.#lost("without a reply");
    return reply;
  }

  async stop(): Promise<void> {
    this.#ending ??= new RddcError("cancelled", "The job was cancelled, because its context was stopped.");
    this.#stopping.abort(this.#ending);
    const deadline = setTimeout(() => this.#child?.kill("SIGKILL"), STOP_TIMEOUT_MS);
    this.#child?.stdin!.end();
    await this.#exited;
    clearTimeout(deadline);
    for (const descriptor of Object.values(this.#blocking ?? {})) closeSync(descriptor);
    this.#blocking = undefined;
    this.#removeFolder();
    this.#withdrawCleanup();
  }

  #spawn(command: string, args: readonly string[], env: NodeJS.ProcessEnv, eventPipe: string): void {
    const events = new Socket({ fd: openSync(eventPipe, constants.O_RDWR | constants.O_NONBLOCK), writable: false });
    events.unref().on(
      "data",
      frameReceiver<Reply | BridgeEvent>((frame) => this.#dispatch(frame)),
    );
    // Detached, so that a Ctrl-C which the program handles does not end Spark.
    const child = (this.#child = spawn(command, args, { env, detached: true }));
    for (const stream of [child.stdin, child.stdout, child.stderr]) (stream as Socket).unref();
    for (const stream of [child.stdout, child.stderr]) this.#log.follow(stream);
    // A write fails only when the process has ended, which is reported below.
    child.stdin.on("error", () => {});
    this.#exited = new Promise<string>((resolve) => {
      child.once("error", ({ message }) => resolve(`with ${message}`));
      // Its last words may still be in the pipes.
      child.once("exit", (code, signal) => setTimeout(resolve, 50, `with ${signal ?? `exit code ${code}`}`));
    }).then((how) => {
      events.destroy();
      this.#ending ??= this.#lost(how);
      for (const { reject } of this.#pending.values()) reject(this.#ending);
      this.#pending.clear();
    });
  }

  #dispatch({ header, blobs }: Frame<Reply | BridgeEvent>): void {
    if (header.type !== "reply") return this.receive({ header, blobs });
    this.#pending.get(header.id)!.resolve(header);
    this.#pending.delete(header.id);
    if (this.#pending.size === 0) this.#child!.unref();
  }

  #lost(how: string): RddcError {
    return new RddcError("spark-failed", `Spark's driver ended ${how}.${this.#log.summary()}`);
  }

  #removeFolder(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** One end of a named pipe. Holding both meanwhile means that this cannot wait, even if the JVM has died. */
function openEnd(pipe: string, flags: "r" | "w"): number {
  const both = openSync(pipe, "r+");
  try {
    return openSync(pipe, flags);
  } finally {
    closeSync(both);
  }
}

// Runs the tasks that an executor sends, one at a time, until it closes the channel.
import { writeSync } from "node:fs";
import { inspect } from "node:util";
import type { MessagePort } from "node:worker_threads";
import { RddcError } from "../../errors.js";
import { useHadoop } from "../../io/file-system.js";
import type { FileReply, FileRequest } from "../../io/hadoop-file-system.js";
import type { StagePlan } from "../../plan/stage.js";
import { Executor } from "../../task/executor.js";
import { TaskFailure } from "../../task/failure.js";
import { STALLED } from "../../threads/faults.js";
import { readFrame, readFrameSync, type Frame } from "../frames.js";
import type { Failure, Success, TaskOrder } from "../protocol.js";
import { FROM_EXECUTOR, send, type ServerSettings } from "./channel.js";
import { SparkTaskHost } from "./task-host.js";

const STDERR = 2;

export async function serve(supervisor: MessagePort, settings: ServerSettings): Promise<void> {
  const server = new TaskServer(settings);
  process.once("beforeExit", () => supervisor.postMessage(STALLED));
  for (let order; (order = await readFrame<TaskOrder>(FROM_EXECUTOR));) await server.run(order);
  await server.executor.dispose().catch((error: unknown) => console.error(error));
  supervisor.postMessage(undefined);
}

class TaskServer {
  readonly executor = new Executor();
  /** The executor reads the channel only while a task runs. */
  #isRunning = false;
  #last: { readonly text: string; readonly plan: StagePlan } | undefined;

  constructor(private readonly settings: ServerSettings) {
    this.#forwardLogs("stdout");
    this.#forwardLogs("stderr");
    useHadoop({ ask: async (request) => this.#askNow(request), askNow: (...request) => this.#askNow(...request) });
  }

  async run({ header: order, blobs: [planBytes, splitBytes, ...snapshots] }: Frame<TaskOrder>): Promise<void> {
    for (const id of order.dropped) this.executor.snapshots.drop(id);
    order.added.forEach((snapshot, at) => this.executor.snapshots.add({ ...snapshot, bytes: snapshots[at] }));
    const [text, splits] = [planBytes, splitBytes].map((bytes) => new TextDecoder().decode(bytes));
    if (this.#last?.text !== text) this.#last = { text, plan: JSON.parse(text) as StagePlan };
    const { plan } = this.#last;
    const host = new SparkTaskHost(plan, order, JSON.parse(splits) as Record<string, unknown>, this.settings);
    this.#isRunning = true;
    const { header, blobs } = await this.#attempt(plan, order, host);
    host.close();
    this.#isRunning = false;
    send(header, blobs);
  }

  async #attempt(plan: StagePlan, { task }: TaskOrder, host: SparkTaskHost): Promise<Frame<Success | Failure>> {
    try {
      const { updates, warnings, metrics } = await this.executor.runTask(plan, task, host);
      host.check();
      const accumulators = updates.map(({ accumulatorId }) => accumulatorId);
      return {
        header: { type: "succeeded", accumulators, warnings, metrics },
        blobs: updates.map(({ bytes }) => bytes),
      };
    } catch (thrown) {
      const error = host.interruption ?? thrown;
      if (error instanceof TaskFailure) {
        const message = `${plan.origin.method} at ${plan.origin.site} threw. The driver shows what.`;
        return { header: { type: "threw", message, retry: error.retry }, blobs: [error.thrown] };
      }
      const { code, message } = error instanceof RddcError ? error : { code: "task-failed", message: inspect(error) };
      // Another executor may have a better disk.
      const retry = code !== "result-too-large" && code !== "unwritable-value";
      return { header: { type: "fault", code, message, retry }, blobs: [] };
    }
  }

  #askNow(request: FileRequest, bytes?: Uint8Array): FileReply {
    if (!this.#isRunning) return { error: "the task has ended" };
    send({ type: "file", ...request }, bytes && [bytes]);
    const reply = readFrameSync<FileReply>(FROM_EXECUTOR);
    return reply ? { ...reply.header, bytes: reply.blobs[0] } : { error: "the executor has ended" };
  }

  /** To the driver; between tasks, to the executor's log. */
  #forwardLogs(stream: "stdout" | "stderr"): void {
    process[stream]._writev = (writes: { chunk: string | Uint8Array; encoding: BufferEncoding }[], done) => {
      const bytes = Buffer.concat(
        writes.map(({ chunk, encoding }) => (typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk)),
      );
      if (this.#isRunning) send({ type: "log", stream }, [bytes]);
      else writeSync(STDERR, bytes);
      done();
    };
  }
}

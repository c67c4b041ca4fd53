import type { MessagePort } from "node:worker_threads";
import type { Extent } from "../storage/arena.js";
import type { Control } from "./control.js";
import type { FromWorker, Question } from "./protocol.js";

/** A worker's way to the driver. All goes down one channel, so a task's logs arrive before the news of its end. */
export class DriverLink {
  readonly control: Control;
  private readonly port: MessagePort;
  private cleanupArranged = false;

  constructor(port: MessagePort, control: Control) {
    this.port = port;
    this.control = control;
  }

  send(message: FromWorker): void {
    this.port.postMessage(message);
  }

  ask(question: Question): Extent | undefined {
    this.send(question);
    return this.control.awaitAnswer();
  }

  arrangeCleanup(): void {
    if (!this.cleanupArranged) this.ask({ type: "need-cleanup" });
    this.cleanupArranged = true;
  }

  /** Node's own forwarding waits for the event loop after each write, so a busy worker's logs come late or never. */
  forwardLogs(stream: "stdout" | "stderr"): void {
    process[stream]._writev = (writes, done) => {
      for (const { chunk, encoding } of writes as { chunk: string | Uint8Array; encoding: BufferEncoding }[]) {
        const isText = typeof chunk === "string";
        // A copy, or the whole of the buffer that a chunk is a view of would be sent.
        const data =
          isText && encoding === "utf8" ? chunk : new Uint8Array(isText ? Buffer.from(chunk, encoding) : chunk);
        this.send({ type: "log", stream, data });
        this.control.logSent();
      }
      done();
    };
  }
}

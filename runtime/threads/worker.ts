// The entry of a worker thread: runs the tasks that the driver sends, one at a time.
import { inspect } from "node:util";
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import type { StagePlan } from "../plan/stage.js";
import type { ServerSettings } from "../spark/executor/channel.js";
import { ScratchFolder } from "../storage/scratch.js";
import { Executor } from "../task/executor.js";
import { TaskFailure } from "../task/failure.js";
import { trackChildren } from "./children.js";
import { Control } from "./control.js";
import { DriverLink } from "./driver-link.js";
import type { Ending, TaskOrder, ToWorker, WorkerSettings } from "./protocol.js";
import { ThreadTaskHost } from "./task-host.js";

function serve(port: MessagePort, settings: WorkerSettings): void {
  const link = new DriverLink(port, new Control(settings.control));
  const scratch = new ScratchFolder(settings.scratchPath, () => link.arrangeCleanup());
  const executor = new Executor();
  const plans = new Map<number, StagePlan>();

  async function attempt(order: TaskOrder): Promise<Ending> {
    const plan = plans.get(order.task.stageId)!;
    const host = new ThreadTaskHost(plan, order, settings, scratch, link);
    try {
      const report = await executor.runTask(plan, order.task, host);
      return { kind: "succeeded", report, ...host.finish() };
    } catch (error) {
      if (host.interruption !== undefined) return host.interruption;
      if (error instanceof TaskFailure) return { kind: "threw", thrown: error.thrown, retry: error.retry };
      return { kind: "fault", code: "task-failed", message: inspect(error), retry: true };
    } finally {
      host.close();
    }
  }

  async function run(order: TaskOrder): Promise<void> {
    // With nothing but the task to keep the thread alive, a task that can never finish shows as "beforeExit".
    port.unref();
    const ending = await attempt(order);
    port.ref();
    // Results are copied. Transferring one buffer would make V8 check every typed array for detachment from then on.
    link.send({ type: "ended", ending });
  }

  async function stop(): Promise<void> {
    try {
      await executor.dispose();
      link.send({ type: "stopped" });
    } catch (error) {
      link.send({ type: "stopped", error: inspect(error) });
    }
  }

  link.forwardLogs("stdout");
  link.forwardLogs("stderr");
  trackChildren(link.control, () => link.arrangeCleanup());
  process.once("beforeExit", () => link.send({ type: "stalled" }));
  port.on("message", (message: ToWorker) => {
    switch (message.type) {
      case "run":
        if (message.plan !== undefined) plans.set(message.plan.id, message.plan);
        for (const snapshot of message.snapshots) executor.snapshots.add(snapshot);
        return void run(message.order);
      case "drop":
        for (const id of message.stageIds) plans.delete(id);
        for (const id of message.snapshotIds) executor.snapshots.drop(id);
        return;
      case "stop":
        return void stop();
    }
  });
}

/** Beside a Spark executor, the same entry is started as a process, which then starts it as a thread. */
function start(port: MessagePort | null, settings: WorkerSettings | ServerSettings): void {
  if (port === null) {
    const forSpark = process.env.RDDC_SPARK_EXECUTOR;
    delete process.env.RDDC_SPARK_EXECUTOR;
    if (forSpark) void import("../spark/executor/supervisor.js").then(({ supervise }) => supervise(forSpark));
  } else if ("onSpark" in settings)
    void import("../spark/executor/server.js").then((spark) => spark.serve(port, settings));
  else serve(port, settings);
}

start(parentPort, workerData as WorkerSettings | ServerSettings);

// The backend for Spark's masters. Each stage becomes an RDD whose tasks hand their blocks to a Node process.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { allSnapshots, toWire } from "../closure/store.js";
import { RddcError } from "../errors.js";
import type { FileReply, FileRequest, HadoopLink } from "../io/hadoop-file-system.js";
import { executorBundle } from "../launch/executor-bundle.js";
import type { Backend, BackendOptions, HadoopFormat, HadoopInput, Job, Stage } from "../plan/backend.js";
import { indexes } from "../plan/dataset.js";
import { untilAborted } from "../plan/shared-work.js";
import type { Origin, StagePlan } from "../plan/stage.js";
import { postOrder } from "../plan/walk.js";
import { BridgeProcess } from "./bridge-process.js";
import { archiveOf, defineStage, inputName, siteOf, stageName } from "./definitions.js";
import { Jobs } from "./jobs.js";
import type { ForTasks } from "./protocol.js";

export class SparkBackend implements Backend, HadoopLink {
  readonly #jobs: Jobs;
  /** What the bridge holds. A stage may have a second plan, from a local checkpoint. */
  readonly #stages = new Map<number, WeakSet<StagePlan>>();
  readonly #snapshots = new Set<number>();
  /** The entry on executors of each bundle, by its folder here. */
  readonly #shipped = new Map<string, Promise<string>>();
  #bridge: BridgeProcess | undefined;
  #connected: Promise<BridgeProcess> | undefined;
  #nextInput = 0;

  constructor(
    private readonly options: BackendOptions,
    private readonly onStop: () => void,
  ) {
    this.#jobs = new Jobs(options.emit);
  }

  async run(job: Job): Promise<void> {
    const [bridge, entry] = await untilAborted(Promise.all([this.#connect(), this.#ship()]), job.signal);
    job.signal.throwIfAborted();
    const { id, maxResultBytes, hadoopOutput } = job;
    const stages = postOrder(job.stage, ({ parents }) => parents);
    const ending = new AbortController();
    const cancel = (): void => ending.abort(job.signal.reason);
    job.signal.addEventListener("abort", cancel);
    // If the bridge has gone, so has the job.
    ending.signal.addEventListener("abort", () => void bridge.ask({ type: "cancel", job: id }).catch(() => {}));
    const outcome = this.#submit(bridge, job, stages, { id, entry, maxResultBytes, toHadoop: !!hadoopOutput })
      .then((error) => this.#jobs.conclude(job, error))
      .finally(() => {
        job.signal.removeEventListener("abort", cancel);
        this.#jobs.forget(job);
      });
    const byId = new Map(stages.map((stage) => [stage.plan.id, stage]));
    this.#jobs.begin({ job, stages: byId, ending, over: outcome.catch(() => {}) });
    await untilAborted(outcome, ending.signal);
  }

  async openHadoopInput(options: HadoopFormat, origin: Origin): Promise<HadoopInput> {
    const source = this.#nextInput++;
    const site = siteOf(origin);
    const { value, error } = await (
      await this.#connect()
    ).ask({ type: "open-input", name: inputName(source), site, options });
    if (error === undefined) return { source, numPartitions: value as number };
    const advice = "Check the classes and conf, and that spark.jars has the format's jar.";
    throw new RddcError("read-failed", `${site} cannot list its input: ${error}. ${advice}`);
  }

  async ask(request: FileRequest): Promise<FileReply> {
    return (await this.#connect()).ask({ type: "file", ...request });
  }

  /** The driver opens only files that it has listed, so the bridge is running. */
  askNow(request: FileRequest, bytes?: Uint8Array): FileReply {
    const { header, blobs } = this.#bridge!.askNow({ type: "file", ...request }, bytes && [bytes]);
    return { ...header, bytes: blobs[0] };
  }

  async releaseStage(stageId: number): Promise<void> {
    // A job that is under way would only cache the stage again, with nobody left to release it.
    for (let user; (user = this.#jobs.userOf(stageId));) await user.over;
    this.#jobs.release(stageId);
    if (this.#stages.delete(stageId)) await this.#bridge!.request({ type: "release-stage", name: stageName(stageId) });
  }

  async releaseSnapshot(snapshot: number): Promise<void> {
    if (this.#snapshots.delete(snapshot)) await this.#bridge!.request({ type: "release-snapshot", snapshot });
  }

  async stop(): Promise<void> {
    this.#stages.clear();
    this.#snapshots.clear();
    this.onStop();
    await this.#bridge?.stop();
  }

  /** Spark starts when it is first needed. If it fails to, the next action tries again. */
  #connect(): Promise<BridgeProcess> {
    return (this.#connected ??= (async () => {
      const bridge = (this.#bridge = new BridgeProcess(this.options, (event) => this.#jobs.receive(event)));
      try {
        await bridge.start();
        return bridge;
      } catch (error) {
        await bridge.stop();
        this.#connected = undefined;
        throw error;
      }
    })());
  }

  async #ship(): Promise<string> {
    const [bridge, bundle] = await Promise.all([this.#connect(), executorBundle()]);
    if (!this.#shipped.has(bundle.folder)) {
      const { name, bytes } = archiveOf(bundle);
      const path = join(bridge.folder, name);
      writeFileSync(path, bytes);
      const sent = bridge.request({ type: "ship", uri: pathToFileURL(path).href });
      this.#shipped.set(
        bundle.folder,
        sent.then(() => `${name}/${bundle.entry}`),
      );
    }
    return this.#shipped.get(bundle.folder)!;
  }

  /** Sends all at once what the bridge lacks, and the job. Gives Spark's error, if the job fails. */
  async #submit(bridge: BridgeProcess, job: Job, stages: Stage[], forTasks: ForTasks): Promise<string | undefined> {
    const sent: Promise<void>[] = [];
    const sendSnapshots = (stage: Stage): void => {
      for (const { id, needs, bytes } of allSnapshots(stage.snapshots).map(toWire)) {
        if (!this.#snapshots.has(id)) sent.push(bridge.request({ type: "snapshot", snapshot: id, needs }, [bytes]));
        this.#snapshots.add(id);
      }
    };
    for (const stage of stages.slice(0, -1)) {
      const { plan } = stage;
      const plans = this.#stages.get(plan.id) ?? new WeakSet();
      if (plans.has(plan)) continue;
      this.#stages.set(plan.id, plans.add(plan));
      sendSnapshots(stage);
      const { header, blobs } = defineStage(stage, indexes(0, plan.numPartitions));
      sent.push(bridge.request({ type: "stage", ...header }, blobs));
    }
    sendSnapshots(job.stage);
    const { header, blobs } = defineStage(job.stage, job.partitions);
    const ended = bridge.ask({ type: "run", ...header, job: job.id, forTasks, hadoopOutput: job.hadoopOutput }, blobs);
    const [{ error }] = await Promise.all([ended, Promise.all(sent)]);
    return error;
  }
}

// A checkpoint is written before the job that first needs its RDD, and that job then reads it. So the RDD is computed
// once: accumulators count once, and the job sees what later ones will, even from a closure that is not deterministic.
import { Call } from "../plan/call.js";
import { cutStage } from "../plan/cut.js";
import { Dataset } from "../plan/dataset.js";
import type { Node, RddNode } from "../plan/node.js";
import { postOrder } from "../plan/walk.js";
import type { ActionRun } from "./action-run.js";
import { saveDataset } from "./save.js";

const OBJECTS = { format: "object" } as const;

/** Writes each checkpoint that is still owed at or above `root`, the oldest first. */
export async function writeCheckpoints(root: Node, run: ActionRun): Promise<void> {
  for (const node of postOrder(root, ({ inputs }) => inputs)) {
    if (node.kind !== "rdd" || !node.persistence.checkpoint) continue;
    const { persistence } = node;
    const { writing } = node.persistence.checkpoint;
    const isWritten = (): boolean => !persistence.checkpoint;
    await writing.ensure(run.signal, isWritten, () => write(node, run));
  }
}

async function write(node: RddNode, run: ActionRun): Promise<void> {
  const { persistence } = node;
  const { folder, onWritten } = persistence.checkpoint!;
  await (folder === undefined ? keepInCache(node, run) : writeFiles(node, folder, run));
  persistence.checkpoint = undefined;
  onWritten();
}

async function writeFiles(node: RddNode, folder: string, run: ActionRun): Promise<void> {
  const { persistence } = node;
  const call = callOf(node, "checkpoint");
  const { stage, files } = await saveDataset(run, new Dataset(sourceOf(node), call), folder, OBJECTS);
  call.classes = stage.classes;
  const splits = files.map((file) => [file]);
  const paths = files.map((file) => file.path);
  node.inputs = [Dataset.leaf(call, { kind: "read", reader: OBJECTS }, splits, paths).node];
  // The old stage holds the whole lineage. The cache is filled again from the files.
  await run.engine.evict(persistence);
}

/** Fills the cache, then gives its stage a plan that only reports loss, and so needs no parents. */
async function keepInCache(node: RddNode, run: ActionRun): Promise<void> {
  const { engine } = run;
  const { persistence } = node;
  const call = callOf(node, "localCheckpoint");
  // A stage that is there already may be of a level that drops partitions, so the data moves to a new one.
  const kept: RddNode = { ...node, inputs: [sourceOf(node)], persistence: { level: persistence.level } };
  await run.run(await run.prepare(new Dataset(kept, call).limit(0)), { transient: true });
  await engine.evict(persistence);
  const { plan, lease, classes } = kept.persistence.stage!;
  call.classes = classes;
  const nothing = Array.from({ length: node.numPartitions }, () => []);
  const lost = Dataset.leaf(call, { kind: "literal" }, nothing).partitions(call.builtin("lostCheckpoint", call.rddId!));
  const sealed = cutStage(lost.node, node.call, plan.output, [], { nextStageId: () => plan.id, track: () => {} });
  persistence.stage = { ...sealed, lease };
  node.inputs = [lost.node];
}

/** What a checkpoint is written from: the cache, if the RDD is there already. */
function sourceOf(node: RddNode): Node {
  const { level, stage } = node.persistence;
  return stage ? { ...node, persistence: { level, stage } } : node.inputs[0];
}

function callOf({ call: { origin } }: RddNode, method: string): Call {
  const call = new Call(method, () => origin.site);
  call.rddId = origin.rddId;
  call.rddName = origin.rddName;
  return call;
}

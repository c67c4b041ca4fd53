import { beginSave, type SaveSpec, type WrittenPart } from "../io/index.js";
import type { Dataset } from "../plan/dataset.js";
import type { CutStage } from "../plan/node.js";
import { postOrder } from "../plan/walk.js";
import type { ActionRun } from "./action-run.js";
import { decodeResults } from "./results.js";

/** Writes a file for each partition, and gives the stage that did. Nothing reaches `path` unless all of them do. */
export async function saveDataset(run: ActionRun, dataset: Dataset, path: string, spec: SaveSpec): Promise<CutStage> {
  const nodes = postOrder(dataset.node, ({ inputs }) => inputs);
  const inputFiles = nodes.flatMap((node) => (node.kind === "operator" && node.files) || []);
  const save = await beginSave(path, spec, inputFiles);
  try {
    const stage = await run.prepare(dataset.save(save.writer));
    const results = await run.run(stage, { transient: true });
    await save.commit(decodeResults<WrittenPart>(results.flat(), run.call));
    return stage;
  } catch (error) {
    await save.abort();
    throw error;
  }
}

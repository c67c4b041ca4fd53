import { beginSave, type FileRange, type SaveSpec, type WrittenPart } from "../io/index.js";
import type { Dataset } from "../plan/dataset.js";
import type { CutStage } from "../plan/node.js";
import { postOrder } from "../plan/walk.js";
import type { ActionRun } from "./action-run.js";
import { decodeResults } from "./results.js";

export interface Saved {
  /** The stage that wrote the files. */
  readonly stage: CutStage;
  /** In partition order. */
  readonly files: readonly FileRange[];
}

/** Writes a file for each partition. Nothing reaches `path` unless all of them do. */
export async function saveDataset(run: ActionRun, dataset: Dataset, path: string, spec: SaveSpec): Promise<Saved> {
  const nodes = postOrder(dataset.node, ({ inputs }) => inputs);
  const inputFiles = nodes.flatMap((node) => (node.kind === "operator" && node.files) || []);
  const save = await beginSave(path, spec, inputFiles);
  try {
    const stage = await run.prepare(dataset.save(save.writer));
    const results = await run.run(stage, { transient: true });
    const parts = decodeResults<WrittenPart>(results.flat(), run.call);
    await save.commit(parts);
    return { stage, files: parts.map(save.rangeOf) };
  } catch (error) {
    await save.abort();
    throw error;
  }
}

// The driver lists splits and stages output; a task reads one split, or writes one part.
export { checkReaderSpec, checkSaveSpec } from "./options.js";
export { openPart, type PartWriter } from "./part.js";
export { readSplit } from "./read.js";
export { beginSave, type Save } from "./save.js";
export type { FileRange, ReaderSpec, SaveSpec, WriterSpec, WrittenPart } from "./specs.js";
export { listSplits, type SplitHints } from "./splits.js";

// What the page is drawn from: plain data, served by the live UI or embedded in a report. Times are milliseconds since
// the Context was made.

export type State = "waiting" | "running" | "succeeded" | "failed" | "cancelled" | "reused";

export interface Overview {
  readonly appName: string;
  readonly master: string;
  readonly memoryBytes: number;
  /** When the Context was made, in milliseconds since 1970. */
  readonly epoch: number;
  /** With those that are no longer in `jobs`. */
  readonly jobCount: number;
  readonly jobs: readonly JobSummary[];
  readonly caches: readonly CacheView[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

export interface Report {
  readonly overview: Overview;
  readonly jobs: readonly JobView[];
}

/** A report as it is embedded. Jobs in a loop repeat their code, so `{ $text: n }` stands for `texts[n]`. */
export interface PackedReport {
  readonly json: string;
  readonly texts: readonly string[];
}

export interface Totals {
  planned: number;
  succeeded: number;
  failed: number;
  rowsRead: number;
  rowsWritten: number;
  bytesWritten: number;
  bytesShuffled: number;
  bytesSpilled: number;
}

/** A call of the API. `site` is the file's name and the line. */
export interface CallView {
  readonly method: string;
  readonly site: string;
  readonly name?: string;
}

export interface JobSummary extends CallView {
  readonly id: number;
  readonly state: State;
  readonly start: number;
  readonly duration: number;
  readonly totals: Totals;
}

export interface JobView extends JobSummary {
  readonly error?: string;
  /** Parents first. */
  readonly stages: readonly StageView[];
  readonly omittedStages: number;
}

export interface StageOutline extends CallView {
  readonly id: number;
  readonly parents: readonly number[];
  readonly partitions: number;
  readonly output: "shuffle" | "store" | "result";
  readonly optimized: boolean;
  /** The operations of one group run in one loop. */
  readonly groups: readonly (readonly OperationView[])[];
  readonly source: readonly Excerpt[];
  readonly captures: readonly CaptureView[];
}

export interface OperationView extends CallView {
  readonly reads?: "shuffle" | "cache";
}

export interface Excerpt {
  readonly file: string;
  readonly firstLine: number;
  readonly text: string;
  /** The lines that belong to the stage. The others are context. */
  readonly marked: readonly number[];
}

export interface CaptureView {
  readonly name: string;
  readonly kind: string;
  readonly usedBy: string;
  readonly bytes?: number;
}

export interface StageView extends StageOutline {
  readonly state: State;
  readonly duration: number;
  readonly totals: Totals;
  /** Of the tasks that succeeded. */
  readonly times?: { readonly median: number; readonly longest: number };
  readonly tasks: readonly TaskView[];
  readonly folded: readonly FoldedTasks[];
  readonly loops: readonly { readonly code: string; readonly notes: readonly string[] }[];
}

/** One attempt. */
export interface TaskView {
  readonly partition: number;
  readonly attempt: number;
  readonly worker: string;
  readonly start: number;
  duration: number;
  state: State;
  rowsRead: number;
  rowsWritten: number;
  bytesWritten: number;
  bytesSpilled: number;
  error?: string;
  accumulators?: [name: string, update: string][];
}

/** A worker's tasks that are no longer kept one by one. */
export interface FoldedTasks {
  readonly worker: string;
  start: number;
  end: number;
  count: number;
}

export interface CacheView extends CallView {
  readonly level: string;
  readonly partitions: number;
  readonly stored: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
  readonly peakBytes: number;
}

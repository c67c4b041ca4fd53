import { RddcError } from "../../errors.js";
import type { TaskResources } from "../../task/types.js";
import type { RecordOptions } from "../specs.js";
import type { Chunk } from "./chunks.js";
import { countLineEnds } from "./line-ends.js";
import type { Section } from "./text-file.js";

/** Fails at a malformed record, or counts it, as `onMalformed` says. */
export class MalformedRecords {
  constructor(
    private readonly section: Section,
    private readonly options: RecordOptions,
    private readonly resources: Pick<TaskResources, "warn">,
  ) {}

  /** `at` is where the record starts in the chunk. */
  report(chunk: Chunk, at: number, problem: string): void {
    if (this.options.onMalformed !== "skip") {
      const advice = 'Mend the record, or set onMalformed: "skip" to leave such records out.';
      throw new RddcError("malformed-record", `${this.locate(chunk, at)}: ${problem}. ${advice}`);
    }
    const message = `Malformed records in ${this.section.path} were skipped`;
    this.resources.warn({ code: "skipped-records", message, count: 1 });
  }

  locate(chunk: Chunk, at: number): string {
    const line = this.section.lineAt(chunk.offset) + countLineEnds([chunk.bytes.subarray(0, at)]);
    return `${this.section.path}, line ${line}`;
  }
}

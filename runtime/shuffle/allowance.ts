import type { MemoryGrant, TaskResources } from "../task/types.js";

/** Columns are addressed by 32-bit offsets, so an operator spills past this however large its grant. */
const MAX_HELD_BYTES = 2 ** 31 - 2 ** 27;
const MIN_HELD_BYTES = 4096;

/** An operator's memory grant, with a floor and a ceiling. */
export class Allowance {
  private readonly grant: MemoryGrant;
  /** When other operators have taken the task's memory, spilling less than this would only make many tiny files. */
  private readonly floor: number;

  constructor(resources: TaskResources) {
    this.grant = resources.grantMemory();
    this.floor = Math.max(MIN_HELD_BYTES, resources.memoryBytes / 8);
  }

  /** Says how many bytes the operator holds, or will hold when it finishes. False means that it should spill. */
  hold(bytes: number): boolean {
    return (this.grant.resize(bytes) || bytes <= this.floor) && bytes <= MAX_HELD_BYTES;
  }

  release(): void {
    this.grant.resize(0);
  }
}

import { totalmem } from "node:os";

/** The part of the budget that holds finished blocks. The rest is the running tasks' working memory. */
const ARENA_SHARE = 0.6;

export interface Budget {
  readonly arenaBytes: number;
  readonly taskBytes: number;
}

/**
 * A task's share is fixed, and does not grow when others are idle: where a task spills decides the order of its
 * output, and a second attempt must give what the first gave.
 */
export function splitBudget(memoryBytes: number, concurrentTasks: number): Budget {
  const usable = Math.min(memoryBytes, totalmem());
  const arenaBytes = Math.floor((usable * ARENA_SHARE) / 8) * 8;
  return { arenaBytes, taskBytes: Math.floor((usable - arenaBytes) / concurrentTasks) };
}

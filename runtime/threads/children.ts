// A thread's child processes outlive it, so the worker lists them where the driver can find them.
import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import type { Control } from "./control.js";

interface Spawnable extends ChildProcess {
  spawn(options: unknown): unknown;
}

/** Lists every process that is started, by `pipe` or by the user's own code. */
export function trackChildren(control: Control, beforeSpawn: () => void): void {
  subscribe("child_process", (message) => {
    // Node announces a child before it has an id, and its "spawn" event never comes if the task goes on to spin.
    const child = (message as { process: Spawnable }).process;
    const spawn = child.spawn.bind(child);
    child.spawn = (options) => {
      beforeSpawn();
      const result = spawn(options);
      if (child.pid !== undefined) child.once("exit", control.addChild(child.pid));
      return result;
    };
  });
}

// The main thread of a Node process beside an executor. Tasks run on a thread with the same limits as on one machine,
// which leaves this one free to say how that thread died, and to notice when the executor has.
import { pathToFileURL } from "node:url";
import { killDescendants } from "../../process-tree.js";
import { ScratchFolder } from "../../storage/scratch.js";
import { crashFault, exitFault } from "../../threads/faults.js";
import type { Fault } from "../../threads/protocol.js";
import { setWorkerEntry, spawnWorker } from "../../threads/spawn.js";
import { send, type ServerSettings } from "./channel.js";

const EXECUTOR_POLL_MS = 500;

export function supervise(settingsText: string): void {
  const settings = { ...(JSON.parse(settingsText) as ServerSettings), onSpark: true };
  const executor = process.ppid;

  function end(fault?: Fault): void {
    try {
      killDescendants();
      new ScratchFolder(settings.scratchPath).deleteAll();
      if (fault) send({ type: "fault", code: fault.code, message: fault.message, retry: true, fatal: true });
    } finally {
      // An orderly exit would wait for a thread that is blocked on the channel.
      process.kill(process.pid, "SIGKILL");
    }
  }

  send({ type: "ready" });
  setWorkerEntry(pathToFileURL(process.argv[1]));
  spawnWorker(settings)
    .on("message", end)
    .on("error", (error) => end(crashFault(error)))
    .on("exit", (code) => end(exitFault(code)));
  setInterval(() => process.ppid === executor || end(), EXECUTOR_POLL_MS);
}

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

type Parentage = readonly [pid: number, parent: number];

function fromProc(): Parentage[] {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name): Parentage[] => {
      try {
        // "pid (command) state parent …", where the command may hold anything.
        const stat = readFileSync(`/proc/${name}/stat`, "latin1");
        return [[Number(name), Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2])]];
      } catch {
        return [];
      }
    });
}

function fromPs(): Parentage[] {
  const lines = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "latin1" });
  return [...lines.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)]);
}

function listProcesses(): Parentage[] {
  try {
    return process.platform === "linux" ? fromProc() : fromPs();
  } catch {
    return [];
  }
}

/** Kills live children of this process and, where the system lists them, all that they have started. */
export function killTrees(roots: readonly number[]): void {
  if (roots.length === 0) return;
  const processes = listProcesses();
  const parents = new Map(processes);
  // An id that now belongs to someone else's child has been reused.
  const doomed = new Set(roots.filter((pid) => (parents.get(pid) ?? process.pid) === process.pid));
  for (const ancestor of doomed) for (const [pid, parent] of processes) if (parent === ancestor) doomed.add(pid);
  for (const pid of doomed) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended meanwhile.
    }
  }
}

export function killDescendants(): void {
  killTrees(listProcesses().flatMap(([pid, parent]) => (parent === process.pid ? [pid] : [])));
}

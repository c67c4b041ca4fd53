// A run's private folder for shuffle, cache and spill files.
import { createHash, randomBytes } from "node:crypto";
import { lstatSync, mkdirSync, openSync, readdirSync, readlinkSync, rmSync, constants } from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { RddcError } from "../errors.js";

const FOLDER_NAME = /^rddc-(?<machine>[0-9a-f]{8})-(?<pid>\d+)-[0-9a-f]{16}$/;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Tells apart the hosts and containers that may share a folder: a process id means something only within one. */
function machineTag(): string {
  let namespace = "";
  try {
    namespace = readlinkSync("/proc/self/ns/pid");
  } catch {
    // Only Linux has process namespaces.
  }
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 8);
}

/** A path that nobody can guess, which names this process as its owner. Nothing is made there yet. */
export function newScratchPath(localDir: string): string {
  return resolve(localDir, `rddc-${machineTag()}-${process.pid}-${randomBytes(8).toString("hex")}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

function isOwnFolder(path: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats !== undefined && stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A file that cannot be deleted is no reason to fail a job; a later sweep tries again. */
function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 10 });
  } catch {
    // See above.
  }
}

/** Deletes the scratch folders of this user's runs that were killed. */
export function sweepScratch(localDir: string): void {
  const machine = machineTag();
  for (const name of namesIn(localDir)) {
    const owner = FOLDER_NAME.exec(name)?.groups;
    if (owner?.machine !== machine || isRunning(Number(owner.pid))) continue;
    const path = join(localDir, name);
    if (isOwnFolder(path)) discard(path);
  }
}

/** Any number of threads may each have one for the same path. The first to write a file makes the folder. */
export class ScratchFolder {
  readonly path: string;
  private readonly beforeCreate: () => void;

  constructor(path: string, beforeCreate: () => void = () => {}) {
    this.path = path;
    this.beforeCreate = beforeCreate;
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  openForWriting(name: string): number {
    if (!isOwnFolder(this.path)) this.create();
    return openSync(this.pathOf(name), constants.O_WRONLY | constants.O_CREAT, 0o600);
  }

  delete(name: string): void {
    discard(this.pathOf(name));
  }

  deleteStartingWith(prefix: string): void {
    for (const name of namesIn(this.path)) if (name.startsWith(prefix)) this.delete(name);
  }

  deleteAll(): void {
    discard(this.path);
  }

  /** What to tell the user when a write to this folder threw `cause`. */
  writeError(cause: unknown): RddcError {
    const where = dirname(this.path);
    const option = "the `localDir` option (--local-dir, RDDC_LOCAL_DIR)";
    if (["ENOSPC", "EDQUOT", "EFBIG"].includes(errorCode(cause) ?? "")) {
      const advice = `Free some space, raise \`memory\`, or set ${option} to a larger disk.`;
      return new RddcError("disk-full", `There is no room for scratch files in ${where}. ${advice}`, { cause });
    }
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `Cannot write scratch files in ${where} (${reason}). Set ${option} to a folder that you can write to.`;
    return new RddcError("scratch-unwritable", message, { cause });
  }

  private create(): void {
    this.beforeCreate();
    mkdirSync(dirname(this.path), { recursive: true });
    try {
      mkdirSync(this.path, { mode: 0o700 });
    } catch (error) {
      // Another thread may have been quicker.
      if (!isOwnFolder(this.path)) throw error;
    }
  }
}

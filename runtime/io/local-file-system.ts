import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { RddcError } from "../errors.js";
import { onProcessEnd } from "../storage/process-end.js";
import type { FileStatus, FileSystem, InputFile, OutputFile } from "./file-system.js";

/** The most that one system call is asked to move; Node refuses more than 2 GiB. */
const MAX_TRANSFER = 2 ** 30;

export const localFileSystem: FileSystem = {
  open,
  create,
  canonical,
  status,
  glob,
  resolve: (path) => resolve(/^file:\//i.test(path) ? pathOfUri(path) : path),
  list: (folder) => attemptAsync("read", folder, fs.promises.readdir(folder)),
  makeFolder: async (path) => void (await attemptAsync("write", path, fs.promises.mkdir(path, { recursive: true }))),
  createEmpty: (path) => attemptAsync("write", path, fs.promises.writeFile(path, "")),
  rename: (from, to) => attemptAsync("write", to, fs.promises.rename(from, to)),
  remove: (path) => attemptAsync("write", path, fs.promises.rm(path, { recursive: true, force: true, maxRetries: 3 })),
  removeOnExit: (path) =>
    onProcessEnd(() => ignoreFailure(() => fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 }))),
};

function open(path: string): InputFile {
  const descriptor = attempt("read", path, () => fs.openSync(path, "r"));
  return {
    path,
    size: fs.fstatSync(descriptor).size,
    read(target, position) {
      for (let done = 0; done < target.length;) {
        const length = Math.min(target.length - done, MAX_TRANSFER);
        const count = attempt("read", path, () => fs.readSync(descriptor, target, done, length, position + done));
        if (count === 0) {
          throw new RddcError(
            "read-failed",
            `${path} shrank while it was read. Run the job when nothing writes to it.`,
          );
        }
        done += count;
      }
    },
    close: () => fs.closeSync(descriptor),
  };
}

function create(path: string, shownAs: string): OutputFile {
  const descriptor = attempt("write", shownAs, () => fs.openSync(path, "w"));
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    fs.closeSync(descriptor);
  };
  return {
    write(bytes) {
      for (let done = 0; done < bytes.length;) {
        const length = Math.min(bytes.length - done, MAX_TRANSFER);
        done += attempt("write", shownAs, () => fs.writeSync(descriptor, bytes, done, length));
      }
    },
    sync: () => attempt("write", shownAs, () => fs.fdatasyncSync(descriptor)),
    close: () => attempt("write", shownAs, close),
    discard() {
      ignoreFailure(close);
      ignoreFailure(() => fs.unlinkSync(path));
    },
  };
}

async function status(path: string): Promise<FileStatus | undefined> {
  try {
    const stats = await fs.promises.stat(path);
    return { path, kind: stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other", size: stats.size };
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw explain("read", path, error);
  }
}

async function canonical(path: string): Promise<string> {
  try {
    return await fs.promises.realpath(path);
  } catch (error) {
    if (!isAbsence(error) || dirname(path) === path) throw explain("read", path, error);
    return join(await canonical(dirname(path)), basename(path));
  }
}

async function glob(pattern: string): Promise<string[] | undefined> {
  const segments = pattern.split(process.platform === "win32" ? /[\\/]/ : "/");
  if (!/[*?[{]/.test(pattern)) return undefined;
  // Folders that exist are taken as they are spelled, so that one called "data [old]" is not read as a pattern.
  let fixed = 1;
  while (fixed < segments.length - 1 && (await status(segments.slice(0, fixed + 1).join("/")))) fixed++;
  const cwd = `${segments.slice(0, fixed).join("/")}/`;
  // Hadoop's patterns have no groups: parentheses are part of a name.
  const rest = segments
    .slice(fixed)
    .join("/")
    .replace(/(?<!\\)[()]/g, "\\$&");
  const tinyglobby = await import("tinyglobby");
  const matches = await tinyglobby.glob(rest, { cwd, onlyFiles: false, expandDirectories: false });
  return matches.map((match) => resolve(cwd, match));
}

/** Users paste paths after "file://" without escaping them, so "?", "#" and a stray "%" stand for themselves. */
function pathOfUri(uri: string): string {
  try {
    return fileURLToPath(uri.replace(/[?#]|%(?![\da-f]{2})/gi, encodeURIComponent));
  } catch (cause) {
    throw new RddcError("invalid-path", `${uri} is not the URI of a local file. Write file:///absolute/path.`, {
      cause,
    });
  }
}

function isAbsence(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "ENOENT" || code === "ENOTDIR" || code === "ENAMETOOLONG";
}

type Access = "read" | "write";

function explain(access: Access, path: string, cause: unknown): RddcError {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === "ENOSPC" || code === "EDQUOT") {
    const advice = "Free some space, set the compression option, or save to another disk.";
    return new RddcError("disk-full", `The disk is full, so ${path} could not be written. ${advice}`, { cause });
  }
  if (code === "ENOENT" && access === "read") {
    return new RddcError("path-not-found", `${path} no longer exists. Keep input until the job is done.`, { cause });
  }
  const advice = "Check the path and its permissions.";
  return new RddcError(
    access === "read" ? "read-failed" : "write-failed",
    `Cannot ${access} ${path} (${message.split(",")[0]}). ${advice}`,
    { cause },
  );
}

function attempt<T>(access: Access, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explain(access, path, error);
  }
}

function attemptAsync<T>(access: Access, path: string, action: Promise<T>): Promise<T> {
  return action.catch((error: unknown) => Promise.reject(explain(access, path, error)));
}

function ignoreFailure(cleanUp: () => void): void {
  try {
    cleanUp();
  } catch {
    // Whatever is left lies in a staging folder, which the next save to the same path sweeps.
  }
}

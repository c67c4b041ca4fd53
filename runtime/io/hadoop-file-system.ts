// Hadoop's file systems, reached through the nearest JVM: Spark's driver, or the executor that runs the task.
import { RddcError } from "../errors.js";
import type { FileStatus, FileSystem, InputFile, OutputFile } from "./file-system.js";

const MAX_TRANSFER = 4 * 2 ** 20;

export type FileRequest =
  | {
      readonly action: "open" | "create" | "qualify" | "status" | "list" | "glob" | "make-folder" | "touch" | "remove";
      readonly path: string;
    }
  | { readonly action: "rename"; readonly from: string; readonly path: string }
  | { readonly action: "read"; readonly handle: number; readonly position: number; readonly length: number }
  | { readonly action: "write" | "sync" | "close"; readonly handle: number };

export interface FileReply {
  readonly value?: unknown;
  readonly bytes?: Uint8Array;
  readonly error?: string;
  /** The error is that there is no such file. */
  readonly absent?: boolean;
}

export interface HadoopLink {
  ask(request: FileRequest): Promise<FileReply>;
  askNow(request: FileRequest, bytes?: Uint8Array): FileReply;
}

type Access = "read" | "write";

export function hadoopFileSystem(link: HadoopLink): FileSystem {
  const ask = async <T>(access: Access, request: FileRequest & { path: string }): Promise<T> =>
    checked(access, request.path, await link.ask(request)).value as T;
  return {
    open: (path) => open(link, path),
    create: (path, shownAs) => create(link, path, shownAs),
    resolve: (path) => path.replace(/(?<=:\/\/[^/]*\/.*[^/])\/+$/, ""),
    canonical: (path) => ask("read", { action: "qualify", path }),
    async status(path) {
      // A list of URIs is no name, and some file systems refuse to look for it.
      if (/,\s*[a-z][a-z\d+.-]+:\//i.test(path)) return undefined;
      const reply = await link.ask({ action: "status", path });
      return reply.absent ? undefined : { ...(checked("read", path, reply).value as FileStatus), path };
    },
    list: (path) => ask("read", { action: "list", path }),
    glob: async (path) => (await ask<string[] | null>("read", { action: "glob", path })) ?? undefined,
    makeFolder: (path) => ask("write", { action: "make-folder", path }),
    createEmpty: (path) => ask("write", { action: "touch", path }),
    rename: (from, path) => ask("write", { action: "rename", from, path }),
    remove: (path) => ask("write", { action: "remove", path }),
    // The JVM may be gone by then. The next save to the same path sweeps what is left.
    removeOnExit: () => () => {},
  };
}

function open(link: HadoopLink, path: string): InputFile {
  const ask = (request: FileRequest): FileReply => checked("read", path, link.askNow(request));
  const { handle, size } = ask({ action: "open", path }).value as { handle: number; size: number };
  return {
    path,
    size,
    read(target, position) {
      for (let done = 0; done < target.length; done += MAX_TRANSFER) {
        const length = Math.min(target.length - done, MAX_TRANSFER);
        target.set(ask({ action: "read", handle, position: position + done, length }).bytes!, done);
      }
    },
    close: () => void link.askNow({ action: "close", handle }),
  };
}

function create(link: HadoopLink, path: string, shownAs: string): OutputFile {
  const ask = (request: FileRequest, bytes?: Uint8Array): FileReply =>
    checked("write", shownAs, link.askNow(request, bytes));
  const handle = ask({ action: "create", path }).value as number;
  return {
    write(bytes) {
      for (let done = 0; done < bytes.length; done += MAX_TRANSFER) {
        ask({ action: "write", handle }, bytes.subarray(done, done + MAX_TRANSFER));
      }
    },
    sync: () => void ask({ action: "sync", handle }),
    close: () => void ask({ action: "close", handle }),
    discard() {
      link.askNow({ action: "close", handle });
      link.askNow({ action: "remove", path });
    },
  };
}

function checked(access: Access, path: string, reply: FileReply): FileReply {
  const { error, absent } = reply;
  if (error === undefined) return reply;
  if (absent && access === "read") {
    throw new RddcError("path-not-found", `${path} no longer exists. Keep input until the job is done.`);
  }
  const advice = /ClassNotFound|UnsupportedFileSystem/.test(error)
    ? "Add its connector with spark.jars or spark.jars.packages."
    : "Check the path, its permissions and the spark.hadoop.* settings.";
  // An errno marks a fault of the system, for which a task is tried again.
  const cause = Object.assign(new Error(error), { errno: undefined });
  throw new RddcError(`${access}-failed`, `Cannot ${access} ${path} (${error}). ${advice}`, { cause });
}

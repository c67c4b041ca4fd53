// Every access to users' files goes through this interface. Tasks use its synchronous half, the driver the rest.
import { join } from "node:path";
import { RddcError } from "../errors.js";
import { hadoopFileSystem, type HadoopLink } from "./hadoop-file-system.js";
import { localFileSystem } from "./local-file-system.js";

export interface FileStatus {
  readonly path: string;
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
}

export interface InputFile {
  readonly path: string;
  readonly size: number;
  /** Fills `target`, which must not reach past `size`, with the bytes from `position` on. */
  read(target: Uint8Array, position: number): void;
  close(): void;
}

export interface OutputFile {
  write(bytes: Uint8Array): void;
  /** Returns once the bytes would survive a power cut. */
  sync(): void;
  close(): void;
  /** Closes and deletes the file. Never throws. */
  discard(): void;
}

export interface FileSystem {
  open(path: string): InputFile;
  /** `shownAs` is the file's name in errors. */
  create(path: string, shownAs: string): OutputFile;

  /** The absolute form of a path or URI. */
  resolve(path: string): string;
  /** The one name of whatever is, or would be, at the path: links are followed. */
  canonical(path: string): Promise<string>;
  status(path: string): Promise<FileStatus | undefined>;
  /** The names in a folder. */
  list(folder: string): Promise<string[]>;
  /** The paths that match, or undefined if the text is not a pattern. */
  glob(pattern: string): Promise<string[] | undefined>;
  makeFolder(path: string): Promise<void>;
  createEmpty(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
  /** Removes the path if the process exits before the returned function is called. */
  removeOnExit(path: string): () => void;
}

const URI_SCHEME = /^([a-z][a-z\d+.-]+):\//i;

/** One for each running context with a Spark master. The newest serves. */
const remoteFileSystems: FileSystem[] = [];

/** Sends every URI that is not local to `link`, until the returned function is called. */
export function useHadoop(link: HadoopLink): () => void {
  const fileSystem = hadoopFileSystem(link);
  remoteFileSystems.unshift(fileSystem);
  return () => void remoteFileSystems.splice(remoteFileSystems.indexOf(fileSystem), 1);
}

function schemeOf(path: string): string {
  return URI_SCHEME.exec(path)?.[1].toLowerCase() ?? "file";
}

/** As `join`, which would make one slash of a URI's two. */
export function joinPath(folder: string, name: string): string {
  return schemeOf(folder) === "file" ? join(folder, name) : `${folder.replace(/\/$/, "")}/${name.replace(/^\//, "")}`;
}

export function fileSystemOf(path: string): FileSystem {
  const scheme = schemeOf(path);
  if (scheme === "file") return localFileSystem;
  if (remoteFileSystems.length > 0) return remoteFileSystems[0];
  throw new RddcError(
    "remote-path",
    `${path} is not a local path. Use a Spark master (the master option, or --master) to reach ${scheme}: URIs, or copy the data to this machine.`,
  );
}

/** Up to `length` bytes from `position`, in a buffer of their own; fewer where the file ends. */
export function readAt(file: InputFile, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, file.size - position)));
  file.read(bytes, position);
  return bytes;
}

export function withFile<T>(path: string, use: (file: InputFile) => T): T {
  const file = fileSystemOf(path).open(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

// Output is built in a hidden folder beside its target and renamed into place, so the target is whole or absent.
import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { basename, dirname, sep } from "node:path";
import { RddcError } from "../errors.js";
import { fileSystemOf, joinPath, type FileSystem } from "./file-system.js";
import { checkSaveSpec } from "./options.js";
import { partName } from "./part.js";
import type { FileRange, SaveSpec, WriterSpec, WrittenPart } from "./specs.js";

export interface Save {
  readonly writer: WriterSpec;
  /** Takes the part of each partition's successful attempt. Cleans up even if it fails. */
  commit(parts: readonly WrittenPart[]): Promise<void>;
  /** The whole of a part, once it is committed. */
  rangeOf(part: WrittenPart): FileRange;
  abort(): Promise<void>;
}

/** Beside a staging folder, with this ending, lies the old output while the new one is moved in. */
const REPLACED = ".old";

export async function beginSave(path: string, spec: SaveSpec, inputFiles: readonly string[]): Promise<Save> {
  checkSaveSpec(spec);
  if (typeof path !== "string" || path === "") throw new RddcError("invalid-path", "Name the folder to save to.");
  const fileSystem = fileSystemOf(path);
  const target = await fileSystem.canonical(fileSystem.resolve(path));
  await sweep(fileSystem, target);
  if (await fileSystem.status(target)) {
    await refuseToDestroy(fileSystem, target, inputFiles);
    if (!spec.overwrite) throw alreadyExists(target);
  }

  const staging = joinPath(dirname(target), `${stagingPrefix(target)}${process.pid}-${randomBytes(6).toString("hex")}`);
  const writer = { ...spec, staging, target };
  await fileSystem.makeFolder(staging);
  const keepOnExit = fileSystem.removeOnExit(staging);
  let cleanUp: Promise<void> | undefined;
  const abort = (): Promise<void> => (cleanUp ??= fileSystem.remove(staging).finally(keepOnExit));

  async function commit(parts: readonly WrittenPart[]): Promise<void> {
    try {
      const output = joinPath(staging, "output");
      await fileSystem.makeFolder(output);
      const isInferred = spec.format === "parquet" && !spec.schema;
      const agreed = isInferred ? await (await import("./parquet/unify.js")).unifyParts(writer, parts) : parts;
      for (const { file, partition } of agreed) {
        await fileSystem.rename(joinPath(staging, file), joinPath(output, partName(spec, partition)));
      }
      await fileSystem.createEmpty(joinPath(output, "_SUCCESS"));
      if (!(await fileSystem.status(target))) return await fileSystem.rename(output, target);
      if (!spec.overwrite) throw alreadyExists(target);
      await replace(fileSystem, target, output, staging + REPLACED);
    } finally {
      await abort();
    }
  }
  const rangeOf = ({ partition, checksum }: WrittenPart): FileRange => ({
    path: joinPath(target, partName(spec, partition)),
    start: 0,
    checksum,
  });
  return { writer, commit, rangeOf, abort };
}

async function replace(fileSystem: FileSystem, target: string, output: string, aside: string): Promise<void> {
  await fileSystem.rename(target, aside);
  try {
    await fileSystem.rename(output, target);
  } catch (error) {
    await fileSystem.rename(aside, target);
    throw error;
  }
  await fileSystem.remove(aside);
}

/** Names the target and this machine; the process id follows. */
function stagingPrefix(target: string): string {
  const owner = createHash("sha256").update(`${hostname()}/${basename(target)}`);
  return `.rddc-${owner.digest("hex").slice(0, 16)}-`;
}

/** Removes what killed saves to this target left, and puts back old output that one had moved aside. */
async function sweep(fileSystem: FileSystem, target: string): Promise<void> {
  const parent = dirname(target);
  if ((await fileSystem.status(parent))?.kind !== "folder") return;
  const prefix = stagingPrefix(target);
  for (const name of await fileSystem.list(parent)) {
    if (!name.startsWith(prefix) || isRunning(parseInt(name.slice(prefix.length)))) continue;
    const left = joinPath(parent, name);
    if (name.endsWith(REPLACED) && !(await fileSystem.status(target))) await fileSystem.rename(left, target);
    else await fileSystem.remove(left);
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

async function refuseToDestroy(fileSystem: FileSystem, target: string, inputFiles: readonly string[]): Promise<void> {
  const isInTarget = (path: string): boolean => (path + sep).startsWith(joinPath(target, sep));
  for (const input of inputFiles.filter((file) => fileSystemOf(file) === fileSystem)) {
    // Either the file or a link that leads to it may be in the target.
    const link = joinPath(await fileSystem.canonical(dirname(input)), basename(input));
    if (isInTarget(link) || isInTarget(await fileSystem.canonical(input))) {
      const message = `Saving to ${target} would overwrite ${input}, which is the job's own input. Save to another path.`;
      throw new RddcError("overwrites-input", message);
    }
  }
  if (isInTarget(process.cwd())) {
    throw new RddcError("invalid-path", `Saving to ${target} would replace the working folder. Name a new folder.`);
  }
}

function alreadyExists(target: string): RddcError {
  return new RddcError("output-exists", `${target} already exists. Save to another path, or set overwrite: true.`);
}

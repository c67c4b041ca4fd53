// From what the user wrote to a list of files, in a stable order.
import { RddcError } from "../errors.js";
import { fileSystemOf, joinPath, type FileStatus, type FileSystem } from "./file-system.js";

const SEPARATOR = /[\\/]/;

export type Paths = string | readonly string[];

/** Paths keep the order in which they were given; the files of a folder or pattern are sorted by name. */
export async function listFiles(paths: Paths): Promise<FileStatus[]> {
  const lists: FileStatus[][] = [];
  for (const path of typeof paths === "string" ? [paths] : paths) lists.push(await expand(path));
  return lists.flat();
}

async function expand(written: string): Promise<FileStatus[]> {
  if (written === "") throw new RddcError("invalid-path", "A path is empty. Name a file, a folder or a pattern.");
  const fileSystem = fileSystemOf(written);
  const path = fileSystem.resolve(written);
  // A name that exists means itself, even with a comma or a bracket in it.
  const status = await fileSystem.status(path);
  if (status?.kind === "other") {
    throw new RddcError("invalid-path", `${path} is a pipe or a device, which tasks cannot share. Copy it to a file.`);
  }
  if (status) return filesUnder(fileSystem, status, []);

  const several = splitAtCommas(written);
  if (several.length > 1) return listFiles(several.map((part) => part.trim()));

  // A hidden folder is entered only where the pattern spells out its name.
  const spelled = new Set(path.split(SEPARATOR));
  const isVisible = (match: string): boolean =>
    match.split(SEPARATOR).every((name) => spelled.has(name) || !isHidden(name));
  const matches = (await fileSystem.glob(path))?.filter(isVisible);
  if (!matches?.length) {
    const problem = matches ? `No file matches ${path}` : `${path} does not exist`;
    throw new RddcError("path-not-found", `${problem}. Check the path; a relative one starts at ${process.cwd()}.`);
  }
  const files = await filesAmong(fileSystem, matches, []);
  // "**" matches both a folder and the files in it.
  return [...new Map(files.map((file) => [file.path, file])).values()];
}

async function filesUnder(fileSystem: FileSystem, status: FileStatus, ancestors: string[]): Promise<FileStatus[]> {
  if (status.kind !== "folder") return status.kind === "file" ? [status] : [];
  const identity = await fileSystem.canonical(status.path);
  if (ancestors.includes(identity)) return [];
  const names = (await fileSystem.list(status.path)).filter((name) => !isHidden(name));
  const paths = names.map((name) => joinPath(status.path, name));
  return filesAmong(fileSystem, paths, [...ancestors, identity]);
}

async function filesAmong(fileSystem: FileSystem, paths: string[], ancestors: string[]): Promise<FileStatus[]> {
  const lists = paths.toSorted().map(async (path) => {
    const status = await fileSystem.status(path);
    if (status) return filesUnder(fileSystem, status, ancestors);
    throw new RddcError("path-not-found", `${path} is a broken link, or was just deleted. Mend or remove it.`);
  });
  return (await Promise.all(lists)).flat();
}

function isHidden(name: string): boolean {
  return name.startsWith("_") || name.startsWith(".");
}

/** Commas between braces belong to a pattern. */
function splitAtCommas(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "{") depth++;
    if (character === "}" && depth > 0) depth--;
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

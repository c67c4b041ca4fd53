// Compiled output, kept between runs. Each request has a folder, and each build a new subfolder of it. A record lists
// the inputs of the last build and is published by a rename, once the build is whole. So concurrent runs need no
// lock, and a running job's files never change under it.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { RddcError } from "../../runtime/errors.js";
import { INSTALL_ROOT, VERSION, rddcEntry } from "../install.js";
import { Inputs, digest, type Fingerprints } from "./inputs.js";

/** Contents by relative path. */
export type Files = Readonly<Record<string, string>>;

export interface Cached<Details> {
  readonly folder: string;
  readonly details: Details;
}

interface BuildRecord<Details> {
  readonly inputs: Fingerprints;
  readonly build: string;
  readonly files: readonly string[];
  readonly details: Details;
}

const RECORD = "record.json";
const DIGEST_NAME = /^[0-9a-f]{20}$/;
const KEEP_UNUSED_MS = 14 * 24 * 60 * 60 * 1000;

export class CacheEntry<Details> {
  /** Where `write` will put the files. */
  readonly nextBuild: string;
  readonly #folder: string;

  /** `request` is JSON data that says what is built, and how. */
  constructor(request: unknown) {
    // The time tells apart two builds of one version of rddc.
    const installedAt = fs.statSync(rddcEntry("rddc", "default")!).ctimeMs;
    const key = JSON.stringify([VERSION, INSTALL_ROOT, installedAt, process.versions.node, request]);
    this.#folder = join(cacheRoot(), digest(key));
    this.nextBuild = join(this.#folder, digest(randomUUID()));
  }

  /** The last build, if nothing that it depends on has changed. */
  read(disk = new Inputs()): Cached<Details> | undefined {
    try {
      const record = JSON.parse(fs.readFileSync(join(this.#folder, RECORD), "utf8")) as BuildRecord<Details>;
      const folder = join(this.#folder, record.build);
      if (!disk.matches(record.inputs) || !isWhole(folder, record.files)) return undefined;
      markUsed(folder);
      return { folder, details: record.details };
    } catch {
      return undefined;
    }
  }

  write(inputs: Fingerprints, files: Files, details: Details): Cached<Details> {
    const folder = this.nextBuild;
    const record: BuildRecord<Details> = { inputs, build: basename(folder), files: Object.keys(files), details };
    try {
      fs.mkdirSync(folder, { recursive: true });
      for (const name of record.files) writeWhole(join(folder, name), files[name]);
      writeWhole(join(this.#folder, RECORD), JSON.stringify(record));
    } catch (error) {
      const reason = (error as Error).message;
      throw new RddcError(
        "cache-unusable",
        `Cannot write to the cache (${reason}). Set RDDC_CACHE_DIR to another place.`,
      );
    }
    removeUnused(this.#folder);
    removeUnused(dirname(this.#folder));
    return { folder, details };
  }
}

/** A reader sees the old file or the new one, never a part. */
export function writeWhole(path: string, content: string): void {
  const temporary = `${path}.tmp-${randomUUID()}`;
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(temporary, content);
  fs.renameSync(temporary, path);
}

function isWhole(folder: string, files: readonly string[]): boolean {
  return files.every((name) => fs.existsSync(join(folder, name)));
}

function markUsed(buildFolder: string): void {
  const now = new Date();
  for (const folder of [buildFolder, dirname(buildFolder)]) fs.utimesSync(folder, now, now);
}

function removeUnused(parent: string): void {
  for (const name of fs.readdirSync(parent).filter((each) => DIGEST_NAME.test(each))) {
    const usedAt = fs.statSync(join(parent, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - usedAt > KEEP_UNUSED_MS) fs.rmSync(join(parent, name), { recursive: true, force: true });
  }
}

function cacheRoot(): string {
  const { RDDC_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  const parents = RDDC_CACHE_DIR ? [resolve(RDDC_CACHE_DIR)] : [XDG_CACHE_HOME || join(homedir(), ".cache"), tmpdir()];
  const candidates = parents.map((parent) => join(parent, `rddc-${process.getuid?.() ?? "cache"}`));
  const root = candidates.find(claim);
  if (root) return fs.realpathSync(root);
  throw new RddcError(
    "cache-unusable",
    `Cannot keep compiled jobs in ${candidates.join(" or ")}: it must be a writable folder that only you can open. ` +
      "Set RDDC_CACHE_DIR to another place.",
  );
}

/** What is in the cache gets run, so nobody else may be able to write there. */
function claim(folder: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    const stats = fs.lstatSync(folder);
    return stats.isDirectory() && (!process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0));
  } catch {
    return false;
  }
}

export function isCompiledOutput(file: string): boolean {
  return file.startsWith(cacheRoot() + sep);
}

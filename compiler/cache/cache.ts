// Compiled output, kept between runs. Each request has a folder, and each build a new subfolder of it. A record lists
// the inputs of the last build and is published by a rename, once the build is whole. So concurrent runs need no
// lock, and a running job's files never change under it.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { RddcError } from "../../runtime/errors.js";
import { cacheRoot } from "../../runtime/plan/cache-root.js";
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

export function isCompiledOutput(file: string): boolean {
  return file.startsWith(cacheRoot() + sep);
}

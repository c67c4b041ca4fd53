import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import { DIST_FOLDER } from "../install.js";

/** Paths, each with the state that it was in. */
export type Fingerprints = Readonly<Record<string, string>>;

const ABSENT = "absent";
const FOLDER = "folder";

/** Every path that a compilation looked at, including those that it found missing. */
export class Inputs {
  readonly #seen = new Map<string, string>();

  /** Call this before reading `path`: an edit in between then makes the result look stale, never fresh. */
  note(path: string): string {
    let state = this.#seen.get(path);
    if (state === undefined) this.#seen.set(path, (state = fingerprint(path)));
    return state;
  }

  isFile(path: string): boolean {
    const state = this.note(path);
    return state !== ABSENT && state !== FOLDER;
  }

  isFolder(path: string): boolean {
    return this.note(path) === FOLDER;
  }

  /** Whether each of the paths is still as it was, by what this has seen or sees now. */
  matches(fingerprints: Fingerprints): boolean {
    return Object.entries(fingerprints).every(([path, state]) => this.note(path) === state);
  }

  get fingerprints(): Fingerprints {
    return Object.fromEntries(this.#seen);
  }
}

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 20);
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`) || path.startsWith(DIST_FOLDER + sep);
}

/** The user's files go by content. Installed ones are many and large, so they go by size and time of last change. */
function fingerprint(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return ABSENT;
    if (!stats.isFile()) return FOLDER;
    return isInstalled(path) ? `${stats.size}:${stats.ctimeMs}` : digest(readFileSync(path));
  } catch {
    return ABSENT;
  }
}

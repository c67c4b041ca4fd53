// Turns generated text into functions, and their stack frames back into places in the user's source.
import { debuglog } from "node:util";
import { Script } from "node:vm";
import type { Origin } from "../plan/stage.js";
import type { FusedLoop } from "./fuse.js";
import { shortSite } from "./steps.js";
import type { Loop } from "./types.js";

/** NODE_DEBUG=rddc prints each loop as it is compiled. */
const debug = debuglog("rddc");
const MAX_KEPT = 256;
const GENERATED_FRAME = /^(\s*at )(?:.* \()?(rddc:stage-\d+):(\d+):\d+\)?$/;
/** The fuser writes one after each statement that can throw, and above each operation. */
const SITE_COMMENT = /\/\/ (?:\w+ )?at (.+):(\d+:\d+)$/;

interface Compiled {
  readonly filename: string;
  readonly create: (...imports: unknown[]) => Loop;
}

/** Loops with the same text share machine code, so a later task or iteration starts warm. */
export class LoopCompiler {
  private readonly compiled = new Map<string, Compiled>();
  private count = 0;

  has({ code }: FusedLoop): boolean {
    return this.compiled.has(code);
  }

  instantiate({ code, imports, notes }: FusedLoop): Loop {
    const compiled = this.compiled.get(code) ?? this.compile(code, notes);
    // A Map iterates in order of insertion, which makes the first entry the least recently used.
    this.compiled.delete(code);
    this.compiled.set(code, compiled);
    if (this.compiled.size > MAX_KEPT) this.compiled.delete(this.compiled.keys().next().value!);
    return compiled.create(...imports);
  }

  /** Replaces each frame in generated code by the place that the code came from. */
  mapFrames(stack: string, origins: readonly Origin[]): string {
    const mapFrame = (frame: string): string => {
      const [, prefix, filename, line] = GENERATED_FRAME.exec(frame) ?? [];
      const [code] = [...this.compiled].find(([, compiled]) => compiled.filename === filename) ?? [];
      const above = code?.split("\n").slice(0, Number(line)) ?? [];
      const own = SITE_COMMENT.exec(above.at(-1) ?? "");
      const site = own ?? SITE_COMMENT.exec(above.findLast((text) => /^\s*\/\/ /.test(text)) ?? "");
      if (!site) return frame;
      const [, file, position] = site;
      const sibling = origins.find((origin) => shortSite(origin.site).startsWith(`${file}:`));
      return `${prefix}${sibling?.site.replace(/:\d+:\d+$/, "") ?? file}:${position}`;
    };
    return stack.split("\n").map(mapFrame).join("\n");
  }

  private compile(code: string, notes: readonly string[]): Compiled {
    debug("\n%s%s", notes.map((note) => `// ${note}\n`).join(""), code);
    const filename = `rddc:stage-${++this.count}`;
    const create = new Script(`"use strict"; (${code})`, { filename }).runInThisContext() as Compiled["create"];
    return { filename, create };
  }
}

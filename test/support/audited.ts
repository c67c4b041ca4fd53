// A context whose backend and scratch folder can be looked into.
import assert from "node:assert/strict";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Context, type ContextOptions } from "rddc";
import type { Holdings } from "../../runtime/threads/holdings.js";

const CHANNEL = "rddc:internal:holdings";

export function scratchFiles(localDir: string): string[] {
  return readdirSync(localDir).flatMap((folder) =>
    readdirSync(join(localDir, folder)).map((name) => join(localDir, folder, name)),
  );
}

export class Audited {
  readonly localDir = mkdtempSync(join(tmpdir(), "audited-"));
  readonly sc: Context;
  holdings!: () => Holdings;

  constructor(options: ContextOptions = {}) {
    const receive = (holdings: unknown) => (this.holdings = holdings as () => Holdings);
    subscribe(CHANNEL, receive);
    this.sc = new Context({ master: "local[2]", localDir: this.localDir, ...options });
    unsubscribe(CHANNEL, receive);
  }

  /** Once no job is running, no table holds a trace of one, and every scratch file is some stage's output. */
  async assertAtRest(): Promise<void> {
    // A cancelled action rejects before its tasks have ended.
    for (let waits = 0; this.holdings().transient.jobs > 0 && waits < 2000; waits++) {
      await new Promise((done) => setTimeout(done, 10));
    }
    const { transient, kept } = this.holdings();
    assert.deepEqual(transient, { jobs: 0, attempts: 0, plans: 0, claims: 0, pins: 0, reservedBytes: 0 });
    assert.deepEqual(
      scratchFiles(this.localDir).filter((file) => !kept.files.includes(basename(file))),
      [],
    );
  }

  async stop(): Promise<void> {
    try {
      await this.assertAtRest();
    } finally {
      await this.sc.stop();
      const left = readdirSync(this.localDir);
      rmSync(this.localDir, { recursive: true });
      assert.deepEqual(left, []);
    }
  }
}

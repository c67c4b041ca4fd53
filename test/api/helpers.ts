import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Context, type ContextOptions } from "rddc";
import { afterAll } from "vitest";
import type { Holdings } from "../../runtime/threads/holdings.js";

/** A context that is stopped after the file's tests, and a view of what its backend holds. */
export function useContext(options: ContextOptions = {}): { sc: Context; holdings: () => Holdings } {
  let holdings!: () => Holdings;
  const listen = (published: unknown) => void (holdings = published as () => Holdings);
  subscribe("rddc:internal:holdings", listen);
  const sc = new Context({ master: "local[2]", ...options });
  unsubscribe("rddc:internal:holdings", listen);
  afterAll(() => sc.stop());
  return { sc, holdings };
}

export function useFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rddc-api-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** "code: message" of what `action` throws or rejects with. The code of a task's failure is that of its cause. */
export async function failureOf(action: () => unknown): Promise<string> {
  try {
    await action();
  } catch (thrown) {
    const { code, message, cause } = thrown as { code?: string; message: string; cause?: { code?: string } };
    return `${code === "task-failed" ? (cause?.code ?? code) : code}: ${message}`;
  }
  return "no failure";
}

export function upTo(length: number): number[] {
  return Array.from({ length }, (_, at) => at);
}

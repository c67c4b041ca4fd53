import { accessSync, constants, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Listener } from "../driver/engine.js";
import { RddcError } from "../errors.js";
import { onProcessEnd } from "../storage/process-end.js";
import { renderDocument } from "./document.js";
import type { History } from "./history/history.js";

/** Writes the report when the Context stops, or else when the process ends. A bad path fails now, before any work. */
export function arrangeReport(path: string, history: History): Listener {
  const attempt = (action: () => void): void => {
    try {
      mkdirSync(dirname(path), { recursive: true });
      action();
    } catch (cause) {
      const message = `Cannot write the report to ${path}: ${(cause as Error).message}. Give the option report another file.`;
      throw new RddcError("report-unwritable", message, { cause });
    }
  };
  const write = (): void => attempt(() => writeFileSync(path, renderDocument(history.finalReport())));

  attempt(() => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    accessSync(existing ? path : dirname(path), constants.W_OK);
  });
  const withdraw = onProcessEnd(() => {
    try {
      write();
    } catch (error) {
      process.stderr.write(`rddc: ${(error as Error).message} [report-unwritable]\n`);
      process.exitCode ||= 1;
    }
  });
  return {
    onStop() {
      withdraw();
      write();
    },
  };
}

// The only part of the progress bars, the UI and the report that every program loads.
import type { Listener } from "../driver/engine.js";
import type { Settings } from "../driver/options.js";

/** Adds the listeners that the settings ask for, and gives the UI's address. Undefined at once if there are none. */
export function openMonitors(settings: Settings, listeners: Set<Listener>): Promise<string | undefined> | undefined {
  const { progress, ui, report } = settings;
  return progress || ui !== false || report !== undefined ? load(settings, listeners) : undefined;
}

async function load(settings: Settings, listeners: Set<Listener>): Promise<string | undefined> {
  const { progress, ui, report } = settings;
  if (progress) listeners.add(new (await import("./progress/progress.js")).Progress());
  if (ui === false && report === undefined) return undefined;
  const history = new (await import("./history/history.js")).History(settings);
  listeners.add(history);
  const server = ui === false ? undefined : await (await import("./server.js")).serve(ui, history);
  if (server) listeners.add(server);
  // Last, so that the others have stopped even if it cannot be written.
  if (report !== undefined) listeners.add((await import("./report.js")).arrangeReport(report, history));
  if (server) process.stderr.write(`rddc: the UI is at ${server.url}\n`);
  return server?.url;
}

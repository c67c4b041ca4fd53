// Tidying up when the process ends. The handlers exist only while there is something to tidy, since a signal handler
// keeps Ctrl-C from stopping a driver that is busy.
const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
  cleanups.clear();
  unlisten();
}

function onSignal(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (process.listenerCount(signal) === 0) {
    cleanUp();
    process.kill(process.pid, signal);
    return;
  }
  // The program's own handler decides. This one stays away meanwhile, as some end the process only when alone.
  process.nextTick(() => {
    if (cleanups.size > 0 && !process.listeners(signal).includes(onSignal)) process.prependListener(signal, onSignal);
  });
}

function listen(): void {
  process.on("exit", cleanUp);
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
}

function unlisten(): void {
  process.off("exit", cleanUp);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/** Calls `cleanup` when the process exits or a signal ends it, latest first. Returns the way to withdraw it. */
export function onProcessEnd(cleanup: () => void): () => void {
  if (cleanups.size === 0) listen();
  cleanups.add(cleanup);
  return () => {
    if (cleanups.delete(cleanup) && cleanups.size === 0) unlisten();
  };
}

import type { Diagnostic } from "../diagnostics/types.js";

export function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? stream.isTTY && TERM !== "dumb" : !["0", "false"].includes(FORCE_COLOR);
}

export async function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  stream: NodeJS.WriteStream = process.stderr,
): Promise<void> {
  if (diagnostics.length === 0) return;
  const { formatDiagnostics } = await import("../diagnostics/format.js");
  stream.write(formatDiagnostics(diagnostics, { color: usesColor(stream) }));
}

/** Also makes the command fail. */
export function printError({ code, message }: { code: string; message: string }): void {
  const label = `error[${code}]`;
  process.stderr.write(`${usesColor(process.stderr) ? `\x1b[1;31m${label}\x1b[0m` : label}: ${message}\n`);
  process.exitCode = 1;
}

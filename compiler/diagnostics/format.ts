import { codeFrameColumns } from "@babel/code-frame";
import { displayPath, formatPlace } from "./place.js";
import type { Diagnostic, Span } from "./types.js";

export interface FormatOptions {
  /** Paths inside this folder are shown relative to it. Default: the working folder. */
  readonly cwd?: string;
  /** Default false. */
  readonly color?: boolean;
}

const ANSI = { error: "1;31", warning: "1;33", note: "1;36", help: "1;32" };

/** One diagnostic for a person to read, with a code frame for it and for each note. No line break ends it. */
export function formatDiagnostic(diagnostic: Diagnostic, options: FormatOptions = {}): string {
  const { code, severity, message, span, notes, help } = diagnostic;
  const label = (kind: keyof typeof ANSI, text: string = kind): string =>
    options.color ? `\x1b[${ANSI[kind]}m${text}\x1b[0m` : text;
  const section = (heading: string, at: Span | undefined, context: number): string =>
    at ? `${formatPlace(at, options.cwd)}: ${heading}\n${frame(at, context)}` : heading;
  return [
    section(`${label(severity, `${severity}[${code}]`)}: ${message}`, span, 1),
    ...notes.map((note) => indent(section(`${label("note")}: ${note.message}`, note.span, 0))),
    ...(help ? [indent(`${label("help")}: ${help}`)] : []),
  ].join("\n");
}

/** All of them, and then how many there are of each severity. Empty when there are none. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], options: FormatOptions = {}): string {
  if (diagnostics.length === 0) return "";
  const totals = (["error", "warning"] as const).flatMap((severity) => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return count === 0 ? [] : [`${count} ${severity}${count === 1 ? "" : "s"}`];
  });
  return [...diagnostics.map((each) => formatDiagnostic(each, options)), `${totals.join(", ")}\n`].join("\n\n");
}

/** What `rddc check --format json` prints. A fault in the options has no place, so those three fields are null. */
export function formatDiagnosticsAsJson(diagnostics: readonly Diagnostic[], options: FormatOptions = {}): string {
  const records = diagnostics.map(({ code, severity, message, span }) => ({
    code,
    severity,
    message,
    file: span ? displayPath(span.file, options.cwd) : null,
    line: span?.line ?? null,
    column: span?.column ?? null,
  }));
  return `${JSON.stringify(records, undefined, 2)}\n`;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** A span of several lines is marked on its first line only. */
function frame({ source, line, column, endLine, endColumn }: Span, context: number): string {
  const lineEnd = (): number => source.split(/\r\n|[\n\r\u2028\u2029]/, line)[line - 1].length + 1;
  // Babel counts columns from 1 here, and marks up to but not including the end.
  const location = { start: { line, column }, end: { line, column: endLine === line ? endColumn : lineEnd() } };
  return codeFrameColumns(source, location, { linesAbove: context, linesBelow: context });
}

function indent(text: string): string {
  return text.replace(/^/gm, "  ");
}

export type Severity = "error" | "warning";

/** A stretch of a source file. */
export interface Span {
  /** An absolute path. */
  readonly file: string;
  /** The whole file as it was checked, which may not be what is on disk. */
  readonly source: string;
  /** Offsets into `source`, in UTF-16 code units. */
  readonly start: number;
  readonly end: number;
  /** Counted from 1, as are the three below. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Note {
  readonly message: string;
  readonly span?: Span;
  /** Whether this is the operation that ships the offending code. */
  readonly isOperation?: boolean;
}

/** Replaces a stretch of the diagnostic's own file. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Suggestion {
  readonly description: string;
  readonly edits: readonly Edit[];
}

export interface Diagnostic {
  /** One of the catalogue's codes, or TypeScript's own, such as "TS2322". */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** Absent only for a fault in the compiler's options. */
  readonly span?: Span;
  readonly notes: readonly Note[];
  /** What to do about it. */
  readonly help?: string;
  readonly suggestion?: Suggestion;
}

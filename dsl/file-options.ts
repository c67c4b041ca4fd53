export interface TextOptions {
  /** Read the files with at least this many tasks, where their format can be split. */
  minPartitions?: number;
  /** A WHATWG label. Default: what a byte-order mark says, else UTF-8. */
  encoding?: string;
}

export interface RecordOptions extends TextOptions {
  /** Default "fail": the error names file, line and cause. "skip" reports how many were skipped. */
  onMalformed?: "fail" | "skip";
}

export interface CsvOptions extends RecordOptions {
  /** Default: detected among comma, semicolon, tab and bar. */
  delimiter?: string;
  /** Default true. A list names the columns of a file that has no header. */
  header?: boolean | readonly string[];
  /** Rows above the header, such as a title, in each file. */
  skipRows?: number;
  /** The decimal mark in "number" columns. */
  decimal?: "." | ",";
  /** How to read a date such as 03/04/2024. */
  dateOrder?: "ymd" | "dmy" | "mdy";
}

interface ColumnTypes {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

/** Column name to type. With "?" an empty cell is null. Columns that are not named are not parsed. */
export type Schema = Readonly<Record<string, keyof ColumnTypes | `${keyof ColumnTypes}?`>>;

/** The record that a schema describes. */
export type Row<S extends Schema> = {
  -readonly [C in keyof S]: S[C] extends `${infer B extends keyof ColumnTypes}?`
    ? ColumnTypes[B] | null
    : ColumnTypes[S[C] & keyof ColumnTypes];
};

export interface SaveOptions {
  compression?: "gzip" | "bzip2" | "snappy" | "zstd";
  /** Default false: an existing path is an error. The old output stays until the new one is whole. */
  overwrite?: boolean;
}

export interface HadoopOptions {
  keyClass: string;
  valueClass: string;
  keyConverter?: string;
  valueConverter?: string;
  conf?: Record<string, string>;
}

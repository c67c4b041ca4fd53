// What a stage plan says about files. All of it survives JSON.

export interface TextReaderSpec {
  readonly format: "text" | "whole-text";
  /** A WHATWG label. */
  readonly encoding?: string;
}

export interface RecordOptions {
  readonly encoding?: string;
  readonly onMalformed?: "fail" | "skip";
}

export interface JsonReaderSpec extends RecordOptions {
  readonly format: "json";
}

export type ColumnType = "string" | "number" | "bigint" | "boolean" | "date";
export type Schema = Readonly<Record<string, ColumnType | `${ColumnType}?`>>;

export interface CsvReaderSpec extends RecordOptions {
  readonly format: "csv";
  readonly schema?: Schema;
  readonly delimiter?: string;
  readonly header?: boolean | readonly string[];
  readonly skipRows?: number;
  readonly decimal?: "." | ",";
  readonly dateOrder?: "ymd" | "dmy" | "mdy";
}

export interface ParquetReaderSpec {
  readonly format: "parquet";
  readonly columns?: readonly string[];
}

export type ReaderSpec =
  | TextReaderSpec
  | JsonReaderSpec
  | CsvReaderSpec
  | ParquetReaderSpec
  | { readonly format: "binary" | "object" | "sequence" };

export type Compression = "gzip" | "bzip2" | "snappy" | "zstd";

export interface CsvFormat {
  readonly format: "csv";
  readonly delimiter?: string;
  readonly header?: boolean;
  readonly escapeFormulas?: boolean;
}

export interface ParquetFormat {
  readonly format: "parquet";
  readonly schema?: Schema;
}

/** A format, and the options that the user gave with it. */
export type SaveSpec = (CsvFormat | ParquetFormat | { readonly format: "text" | "json" | "object" | "sequence" }) & {
  readonly compression?: Compression;
  readonly overwrite?: boolean;
};

/** `staging` is the folder that tasks write to; `target`, where their files will end up. */
export type WriterSpec = SaveSpec & { readonly staging: string; readonly target: string };

/** The file that one attempt wrote in the staging folder. It becomes output only if the driver commits it. */
export interface WrittenPart {
  readonly partition: number;
  readonly file: string;
  readonly rows: number;
  readonly bytes: number;
  /** The type of its rows, for Parquet without a schema. */
  readonly inferredType?: unknown;
  /** For an object file: tells it from any other. */
  readonly checksum?: number;
}

/** The records of a file that start in [start, end). Without `end`, the range runs to the end of the file. */
export interface FileRange {
  readonly path: string;
  readonly start: number;
  readonly end?: number;
  /** What the file's writer gave, where no other file may take its place. */
  readonly checksum?: number;
}

/** What one task reads. */
export type Split = readonly FileRange[];

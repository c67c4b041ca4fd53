// What a stage plan says about files. Both survive JSON.

export interface ReaderSpec {
  readonly format: string;
}

export interface WriterSpec {
  readonly format: string;
}

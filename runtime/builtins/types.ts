export interface BuiltinContext {
  readonly partition: number;
}

export type Comparator = (a: unknown, b: unknown) => number;

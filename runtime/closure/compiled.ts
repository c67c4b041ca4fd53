// What the compiler writes into the two halves of a module. A unit is a lifted function, class or initialiser.

/** A free name of a unit, as the driver half describes it. */
export interface Capture {
  readonly name: string;
  /** Throws while the variable is not yet initialised. */
  readonly get?: () => unknown;
  /** Present when the unit assigns the variable. */
  readonly set?: (value: unknown) => void;
  /** In place of `get`, for an import of a package: its position in the executor half's `libraries`. */
  readonly library?: number;
  /** In place of `get`, for an `import()` of a project module. */
  readonly load?: () => Promise<unknown>;
  /** When either is present, the unit only reads, or calls, what these property paths lead to. */
  readonly reads?: readonly (readonly string[])[];
  readonly calls?: readonly (readonly string[])[];
  /** Creating the unit reads it, as a computed member name does. */
  readonly early?: boolean;
  /** Only callbacks within an initialiser use it, so they are to see its latest value. */
  readonly deferred?: boolean;
  /** It is the value that a part of an initialiser had. A worker that is not given it evaluates that part. */
  readonly isOperand?: boolean;
  /** Only these operands use it, by their position among the captures. */
  readonly operands?: readonly number[];
}

export interface DriverHalf {
  /** Where a worker finds the executor half. */
  readonly location: string;
  /** The package of each of the executor half's `libraries`. */
  readonly packages: readonly string[];
  /** The imports of packages that the module lets out as values, by their position in the executor half's. */
  readonly libraries: Readonly<Record<number, () => unknown>>;
}

export interface Description {
  readonly module: () => DriverHalf;
  /** The position in the executor half's `units`. */
  readonly index: number;
  readonly captures: readonly Capture[];
  readonly usesThis?: boolean;
  readonly isClass?: boolean;
  /** For a class, or a function that may serve as one: its file and name. */
  readonly className?: string;
  /** Its instances have #private members. */
  readonly hasPrivate?: boolean;
  /** Some of those are fields. */
  readonly hasPrivateFields?: boolean;
  /** It has #private static fields, which a task could change unseen. */
  readonly keepsState?: boolean;
  /** An initialiser that starts from a package or from one of its objects, and not from the project's code. */
  readonly isLibraryCall?: boolean;
  /** Such a call with a function written inside it. */
  readonly hasCallback?: boolean;
  /** Why it cannot run anywhere but where it was made. */
  readonly refusal?: string;
}

export type Describe = () => Description;

/** Tells the other functions that share a variable of its new `value`, and returns `result`. */
export type Assigned = (capture: number, result: unknown, value: unknown) => unknown;

/** A unit whose captures are still to be set. */
export interface UnitInstance {
  /** In the order of `Description.captures`. */
  readonly setters: readonly ((value: unknown) => void)[];
  create(parent?: unknown): unknown;
}

export interface Unit {
  readonly template?: unknown;
  instantiate(assigned: Assigned): UnitInstance;
}

export interface ExecutorHalf {
  readonly units: readonly Unit[];
  readonly libraries: readonly (() => Promise<unknown>)[];
}

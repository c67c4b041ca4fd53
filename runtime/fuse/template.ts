// A closure's body as plain data: the part of JavaScript that the fuser can reason about, with the types gone.

/** Line and column in the user's file, counted from 1. */
export type Position = readonly [line: number, column: number];

export type Primitive = string | number | boolean | null | undefined;

export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "**"
  | "&"
  | "|"
  | "^"
  | "<<"
  | ">>"
  | ">>>"
  | "<"
  | "<="
  | ">"
  | ">="
  | "==="
  | "!=="
  | "=="
  | "!=";

export type Name = { readonly is: "name"; readonly name: string };
export type Member = {
  readonly is: "member";
  readonly object: Expression;
  readonly key: Expression;
  readonly optional?: true;
  readonly at: Position;
};
export type Call = {
  readonly is: "call" | "new";
  readonly callee: Expression;
  readonly args: readonly Item[];
  readonly at: Position;
};
export type Spread = { readonly is: "spread"; readonly value: Expression };
export type Item = Expression | Spread;

/** Stands for syntax that has no form here. The rest of the closure may still be inlined, if this is in a branch. */
export type Unsupported = { readonly is: "unsupported"; readonly what: string };

export type Expression =
  /** Without a value, `undefined`. */
  | { readonly is: "literal"; readonly value?: Primitive }
  | Name
  | Member
  | Call
  /** The call of a parent's constructor. */
  | { readonly is: "super"; readonly args: readonly Item[] }
  | { readonly is: "regex"; readonly source: string; readonly flags: string }
  | { readonly is: "array"; readonly items: readonly Item[] }
  | { readonly is: "object"; readonly properties: readonly (readonly [name: string, value: Expression] | Spread)[] }
  | { readonly is: "interpolate"; readonly parts: readonly Expression[] }
  /** How far the optional members inside it skip. */
  | { readonly is: "chain"; readonly value: Expression }
  | { readonly is: "unary"; readonly operator: "+" | "-" | "!" | "~" | "typeof"; readonly value: Expression }
  | {
      readonly is: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
      readonly at: Position;
    }
  | { readonly is: "in"; readonly key: Expression; readonly object: Expression }
  | {
      readonly is: "logical";
      readonly operator: "&&" | "||" | "??";
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly is: "conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | {
      readonly is: "assign";
      readonly target: Name | Member;
      readonly operator?: BinaryOperator;
      readonly value: Expression;
      readonly at: Position;
    }
  | { readonly is: "increment"; readonly target: Name | Member; readonly by: 1 | -1; readonly prefix: boolean }
  | { readonly is: "sequence"; readonly first: Expression; readonly second: Expression }
  | { readonly is: "function"; readonly definition: FunctionDefinition }
  | Unsupported;

export type Pattern =
  | Name
  | { readonly is: "array"; readonly items: readonly (Binding | null)[]; readonly rest?: Pattern }
  | {
      readonly is: "object";
      readonly properties: readonly (readonly [name: string, binding: Binding])[];
      readonly rest?: Pattern;
      readonly at: Position;
    };

export interface Binding {
  readonly pattern: Pattern;
  readonly fallback?: Expression;
}

export type ForLoop = {
  readonly is: "for";
  readonly test?: Expression;
  readonly update?: Expression;
  readonly body: Statement;
};
export type ForOfLoop = {
  readonly is: "for-of";
  readonly pattern: Pattern;
  readonly source: Expression;
  readonly body: Statement;
};

export type Statement =
  | { readonly is: "declare"; readonly pattern: Pattern; readonly value: Expression; readonly mutable?: true }
  | { readonly is: "evaluate" | "return"; readonly value: Expression }
  | { readonly is: "if"; readonly test: Expression; readonly yes: Statement; readonly no?: Statement }
  | { readonly is: "block"; readonly body: readonly Statement[] }
  /** A case without a test is the default. */
  | {
      readonly is: "switch";
      readonly value: Expression;
      readonly cases: readonly { readonly test?: Expression; readonly body: readonly Statement[] }[];
    }
  /** Only the block that is tried: a row that would throw there goes to the user's own function. */
  | { readonly is: "try"; readonly body: Statement }
  | ForLoop
  | ForOfLoop
  | { readonly is: "break" | "continue" }
  | Unsupported;

export interface FunctionDefinition {
  /** The body returns an array of what the generator yields, which will do only where it is iterated at once. */
  readonly isGenerator?: true;
  /** It is not an arrow, so the name "this" in it means its receiver. */
  readonly hasReceiver?: true;
  readonly parameters: readonly Binding[];
  readonly body: readonly Statement[];
}

export interface Template extends FunctionDefinition {
  /** The name of the user's file, without its folder. */
  readonly file: string;
  /** A class's template is that of calling it without `new`, and has this too. */
  readonly class?: ClassDefinition;
}

export interface ClassDefinition {
  /** By which its members may refer to it. */
  readonly name?: string;
  readonly isDerived: boolean;
  /** Absent where the class leaves it out. */
  readonly construct?: FunctionDefinition;
  /** Of an instance, each with the function that gives its first value. */
  readonly fields: readonly (readonly [name: string, initialiser: FunctionDefinition])[];
  /** An instance has #private members, so only the class itself can make one. */
  readonly hasPrivate: boolean;
  readonly methods: readonly MethodDefinition[];
}

export interface MethodDefinition {
  readonly isStatic: boolean;
  readonly key: string;
  readonly isGetter: boolean;
  readonly template: Template;
}

/** What is known of a function that came through the compiler. */
export interface InspectedClosure {
  readonly template: unknown;
  /** The value of each free name that is not a global, as the body sees it. */
  readonly captures: Readonly<Record<string, unknown>>;
}

export type InspectClosure = (fn: object) => InspectedClosure | undefined;

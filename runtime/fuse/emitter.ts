// Writes code along one path at a time, and remembers what is known on that path.
import { Block, type Guard, type Jump, type Label } from "./code/block.js";
import { Names } from "./code/names.js";
import { bare, commentText, literal } from "./code/syntax.js";
import type { MirroredReads } from "./inline/mirrored.js";
import type { InspectClosure } from "./template.js";
import {
  code,
  type Code,
  type Contents,
  type Scalar,
  type ScalarType,
  type Text,
  type Value,
  type Variable,
  type View,
  type Virtual,
} from "./values.js";

/** Thrown where the fuser cannot go on. The nearest `attempt` undoes its work, and something more general is tried. */
export class GiveUp {
  /** Completes the sentence "It …". */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export interface State {
  readonly variables: Map<Variable, Value>;
  readonly objects: Map<Virtual, Contents>;
  /** What has been computed or checked already. A fact survives a join only if it is the same on every path. */
  readonly facts: Map<object | string, unknown>;
  /** Where a failed guard goes. There is none after an effect, which running the row again would repeat. */
  fallback: Label | undefined;
}

export interface Path {
  readonly block: Block;
  readonly state: State;
}

export function emptyState(): State {
  return { variables: new Map(), objects: new Map(), facts: new Map(), fallback: undefined };
}

export function copyState({ variables, objects, facts, fallback }: State): State {
  return { variables: new Map(variables), objects: new Map(objects), facts: new Map(facts), fallback };
}

export class Emitter {
  block: Block = new Block();
  state: State = emptyState();
  readonly names: Names = new Names();
  readonly inspect: InspectClosure;
  /** Whether the code being written may guess, guard and inline. */
  optimizing: boolean;
  effectsAllowed: boolean = true;
  /** Whether the optimised code may run any of the user's: a function, a getter or an iterator. */
  runsUserCode: boolean = false;
  mirrored: MirroredReads | undefined;
  /** Whether a branch that cannot be inlined may be left to the general path. */
  mayLeaveBranches: boolean = true;
  /** Set inside `try`, where nothing may be written that could throw. */
  catching: boolean = false;
  /** Set while the test of a loop is evaluated in the hope that its answer is known now. */
  unrolling: boolean = false;
  rehearsing: boolean = false;
  /** Expressions inlined so far, and those tried, kept or not. */
  size: number = 0;
  work: number = 0;
  serial: number = 0;
  /** Rises at every branch, which tells whether two statements always run together. */
  branches: number = 0;
  /** Why the last attempt failed. */
  failure: string = "";
  readonly notes: string[] = [];
  /** The values that the loop is given, by their names in it. */
  readonly imports: Map<string, unknown> = new Map();
  private forksLeft = 6;
  /** For each fast path, the counters that it changes. */
  private readonly counters = new Map<Label, Set<string>>();
  private readonly importNames = new Map<unknown, string>();

  constructor(inspect: InspectClosure, optimizing: boolean) {
    this.inspect = inspect;
    this.optimizing = optimizing;
  }

  /** The name by which the loop reaches a value from outside it. */
  import(value: unknown, hint: string): string {
    const name = this.importNames.get(value) ?? this.names.permanent(hint);
    if (Object(value) === value) this.importNames.set(value, name);
    this.imports.set(name, value);
    return name;
  }

  /** Whether the rest of the loop may be written `copies` times over. Says yes only so often. */
  fork(copies: number): boolean {
    if (copies <= 1) return true;
    if (copies - 1 > this.forksLeft) return false;
    this.forksLeft -= copies - 1;
    return true;
  }

  note(text: string): void {
    if (this.optimizing) this.notes.push(text);
  }

  line(text: string): void {
    this.block.nodes.push({ is: "line", text });
  }

  comment(text: string): void {
    this.block.nodes.push({ is: "comment", text: commentText(text) });
  }

  jump(keyword: Jump["keyword"], label: Label): void {
    this.block.nodes.push({ is: "jump", keyword, label });
  }

  /** Computes an expression here and now. `site` is where in the user's source it would throw. */
  declare(type: ScalarType, expression: string, hint: string, site?: string): Code & { readonly source: string } {
    const name = this.names.local(hint);
    this.line(`const ${name} = ${bare(expression)};${site ? ` // at ${commentText(site)}` : ""}`);
    return { ...code(type, name), source: name };
  }

  /** An expression for a scalar, which may be used as an operand. */
  read(value: Scalar): string {
    if (value.kind === "constant") return literal(value.value);
    if (typeof value.source === "string") return value.source;
    const name = value.name ?? value.hint;
    return name === undefined ? value.source() : this.once(value.key ?? value.source, name, value.source);
  }

  /** The name of a constant that holds `expression`, declared unless this path has it already. */
  once(key: object | string, hint: string, expression: () => string): string {
    const name =
      (this.state.facts.get(key) as string | undefined) ?? this.declare("unknown", expression(), hint).source;
    this.state.facts.set(key, name);
    return name;
  }

  text(buffer: string, start: Scalar, end: Scalar, name?: string): Text {
    return { kind: "text", id: ++this.serial, buffer, start, end, name };
  }

  create(contents: Contents, name?: string): Virtual {
    const object: Virtual = { kind: "virtual", name };
    this.state.objects.set(object, contents);
    return object;
  }

  look(value: Value): View {
    const view = value.kind === "virtual" ? this.state.objects.get(value) : value;
    if (!view) throw new GiveUp("uses an object that only some branches make");
    if (view.kind === "deferred") {
      const made = this.declare("unknown", view.make(), (value as Virtual).name ?? "value");
      this.state.objects.set(value as Virtual, made);
      return made;
    }
    if (view.kind !== "code" || typeof view.source !== "string") return view;
    const type = this.state.facts.get(`typeof ${view.source}`) as ScalarType | undefined;
    return type ? { ...view, type } : view;
  }

  /** Sends the row to the general path unless `holds` is true. */
  guard(holds: string): Guard {
    const label = this.state.fallback;
    if (!label) throw new GiveUp("needs a check where a row can no longer be started again");
    const guard: Guard = { is: "guard", holds, label };
    this.block.nodes.push(guard);
    return guard;
  }

  /** Guards, unless this path has passed the same guard. Its operands must never change. */
  guardOnce(holds: string): void {
    if (!this.state.facts.has(holds)) this.guard(holds);
    this.state.facts.set(holds, true);
  }

  /** Must come before anything that the user could observe. */
  effect(what: string): void {
    if (!this.effectsAllowed) throw new GiveUp(what);
    this.runsUserCode = true;
    this.state.fallback = undefined;
  }

  /** Each arm must end its path: in a jump, or by arriving at a `Confluence`. */
  branch(test: string, yes: () => void, no: () => void): void {
    const { block, state } = this;
    const arms = { yes: new Block(block), no: new Block(block) };
    block.nodes.push({ is: "if", test, ...arms });
    this.branches++;
    this.resume({ block: arms.yes, state: copyState(state) });
    yes();
    this.branches++;
    this.resume({ block: arms.no, state });
    no();
  }

  /** Writes a loop, and goes on after it with what was known before it. */
  loop(hint: string, header: string, body: (label: Label) => void): void {
    const { block, state } = this;
    const label: Label = { hint };
    const inside = new Block(block);
    block.nodes.push({ is: "loop", label, header, body: inside });
    this.branches++;
    this.resume({ block: inside, state: copyState(state) });
    body(label);
    this.resume({ block, state });
  }

  /**
   * Writes `fast`, in which guards are allowed, and then, if any guard can fail, `general`, which handles the same row
   * from here on. Both must end their paths in a jump.
   */
  speculate(fast: () => void, general: () => void): void {
    const { block, state } = this;
    const label: Label = { hint: "fast" };
    const marks = block.open();
    const body = block.open(label);
    const counters = new Set<string>();
    this.counters.set(label, counters);
    this.resume({ block: body, state: { ...copyState(state), fallback: label } });
    fast();
    if (!body.leavesBy(label)) return;
    this.resume({ block, state });
    for (const counter of counters) {
      marks.nodes.push({ is: "line", text: `${counter}.mark();` });
      this.line(`${counter}.rewind();`);
    }
    general();
  }

  /** Must come before a change to the `Rewindable` of this name. */
  rewindOnRestart(counter: string): void {
    if (!this.state.fallback) throw new GiveUp("counts where a row can no longer be started again");
    this.counters.get(this.state.fallback)!.add(counter);
  }

  resume({ block, state }: Path): void {
    this.block = block;
    this.state = state;
  }

  /** Whether `write` would succeed. Nothing that it writes is kept, but its notes are. */
  rehearse(write: () => void): boolean {
    const { rehearsing } = this;
    let notes: string[] | undefined;
    this.rehearsing = true;
    this.attempt(() => {
      const { length } = this.notes;
      write();
      notes = this.notes.slice(length);
      throw new GiveUp(this.failure);
    });
    this.rehearsing = rehearsing;
    this.notes.push(...(notes ?? []));
    return notes !== undefined;
  }

  /** Returns what `write` does; or, if it gives up, undefined, as if it had never been called. */
  attempt<T>(write: () => T): T | undefined {
    const { block, state, size, runsUserCode, effectsAllowed, mayLeaveBranches, catching, unrolling } = this;
    const noteCount = this.notes.length;
    const freeNames = this.names.mark();
    const trial = block.open();
    this.resume({ block: trial, state: copyState(state) });
    try {
      return write();
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
      trial.discarded = true;
      block.nodes.pop();
      this.resume({ block, state });
      this.failure = error.reason;
      this.size = size;
      this.runsUserCode = runsUserCode;
      this.notes.length = noteCount;
      freeNames();
      return undefined;
    } finally {
      this.effectsAllowed = effectsAllowed;
      this.mayLeaveBranches = mayLeaveBranches;
      this.catching = catching;
      this.unrolling = unrolling;
    }
  }
}

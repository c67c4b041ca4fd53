// Where paths meet: after an `if`, at the end of an inlined function, behind a loop.
import { childrenOf, type Block, type Label } from "./code/block.js";
import { bare } from "./code/syntax.js";
import { emptyState, GiveUp, type Emitter, type Path, type State } from "./emitter.js";
import { materialise } from "./materialise.js";
import { code, commonType, hasFields, hasNames, isSameLayout, isSameValue, typeOf, UNDEFINED } from "./values.js";
import type { Contents, Instance, PlainRecord, Scalar, Text, Tuple, Value, Virtual } from "./values.js";

export interface Arrival extends Path {
  readonly value: Value;
}

export class Confluence {
  private readonly out: Emitter;
  private readonly hint: string;
  /** Variables declared later than this are out of scope once the paths have met. */
  private readonly serial: number;
  private readonly all: Arrival[] = [];

  constructor(out: Emitter, hint: string = "done") {
    this.out = out;
    this.hint = hint;
    this.serial = out.serial;
  }

  /** Ends the current path here, for now. */
  readonly arrive = (value: Value = UNDEFINED): void => {
    this.all.push({ block: this.out.block.open(), state: this.out.state, value });
  };

  get arrivals(): Arrival[] {
    return this.all.filter(({ block }) => !block.ancestry().some(({ discarded }) => discarded));
  }

  /** Goes on from all the arrivals as one path, with the value that they brought. Undefined if there were none. */
  join(): Value | undefined {
    const { out, arrivals } = this;
    if (arrivals.length <= 1) {
      if (arrivals.length === 1) out.resume(arrivals[0]);
      return arrivals.at(0)?.value;
    }
    const merger = new Merger(out, arrivals);
    const value = merger.merge(
      arrivals.map((arrival) => arrival.value),
      "result",
    );
    const state = merger.finish(this.serial);
    const label: Label = { hint: this.hint };
    for (const { block } of arrivals) block.nodes.push({ is: "jump", keyword: "break", label });
    const { block, first } = commonAncestor(arrivals);
    block.wrap(first, label, merger.declarations);
    out.resume({ block, state });
    return value;
  }

  /** For an expression, which must have a value. */
  result(): Value {
    const value = this.join();
    if (!value) throw new GiveUp(this.out.failure);
    return value;
  }
}

/** The innermost block that holds all the paths, and the first of its nodes to hold one. */
function commonAncestor(paths: readonly Path[]): { block: Block; first: number } {
  const lines = paths.map(({ block }) => block.ancestry());
  const depth = lines[0].findIndex((block, level) => lines.some((line) => line[level] !== block));
  const block = lines[0][depth - 1];
  const holders = new Set(lines.map((line) => line[depth]));
  return { block, first: block.nodes.findIndex((node) => childrenOf(node).some((child) => holders.has(child))) };
}

/** Works out what is known after a join. Where the paths differ, each assigns its value to a shared variable. */
class Merger {
  readonly declarations: string[] = [];
  private readonly out: Emitter;
  private readonly paths: readonly Path[];
  private readonly state: State = emptyState();
  /** Objects that one path made, and that now live on as a merged object. */
  private readonly absorbed = new Set<Value>();

  constructor(out: Emitter, paths: readonly Path[]) {
    this.out = out;
    this.paths = paths;
  }

  merge(values: readonly Value[], hint: string): Value {
    const [first] = values;
    if (values.every((value) => isSameValue(value, first))) return first;
    if (
      first.kind === "text" &&
      values.every((value): value is Text => value.kind === "text" && value.buffer === first.buffer)
    ) {
      const start = this.merge(
        values.map((text) => text.start),
        "start",
      ) as Scalar;
      const end = this.merge(
        values.map((text) => text.end),
        "end",
      ) as Scalar;
      return this.out.text(first.buffer, start, end);
    }
    const own = values.every((value) => value.kind === "virtual" && !this.isShared(value));
    const contents = own ? this.contentsOf(values as Virtual[]) : [];
    if (!own || !contents.every((each) => each && isSameLayout(each, contents[0]!))) return this.assign(values, hint);
    if (values.some((value) => this.absorbed.has(value)))
      throw new GiveUp("keeps one object in two places across a branch");
    for (const value of values) this.absorbed.add(value);
    const merged: Virtual = { kind: "virtual", name: hint };
    this.state.objects.set(merged, this.mergeFields(contents as (Tuple | PlainRecord | Instance)[]));
    return merged;
  }

  finish(lastSerial: number): State {
    const { state, paths } = this;
    const [first] = paths;
    for (const variable of first.state.variables.keys()) {
      const values = paths.map((path) => path.state.variables.get(variable));
      if (!values.every((value) => value !== undefined)) continue;
      if (variable.serial > lastSerial && !values.every((value) => isSameValue(value, values[0]))) continue;
      state.variables.set(variable, this.merge(values, variable.name));
    }
    const shared = [...first.state.objects.keys()].filter((object) => this.isShared(object));
    for (const object of shared) state.objects.set(object, this.mergeContents(object));
    // Merging one object's fields may have made another real on some path.
    for (const object of [...shared, ...this.absorbed] as Virtual[]) {
      const isReal = paths.some((path) => path.state.objects.get(object)?.kind === "code");
      if (isReal && state.objects.get(object)?.kind !== "code")
        throw new GiveUp("lets an object escape in only some branches");
    }
    for (const [key, fact] of first.state.facts) {
      if (paths.every((path) => path.state.facts.get(key) === fact)) state.facts.set(key, fact);
    }
    if (paths.every((path) => path.state.fallback === first.state.fallback)) state.fallback = first.state.fallback;
    return state;
  }

  private isShared(object: Virtual): boolean {
    return this.paths.every((path) => path.state.objects.has(object));
  }

  private contentsOf(objects: readonly Virtual[]): (Contents | undefined)[] {
    return objects.map((object, index) => this.paths[index].state.objects.get(object));
  }

  private mergeContents(object: Virtual): Contents {
    const all = this.contentsOf(this.paths.map(() => object)) as Contents[];
    if (all.every((contents) => contents === all[0])) return all[0];
    const isMade = all.every(({ kind }) => kind === "code" || kind === "deferred");
    if (isMade)
      return this.assign(
        all.map(() => object),
        object.name ?? "object",
      );
    if (all.every(hasFields) && all.every((contents) => isSameLayout(contents, all[0]))) return this.mergeFields(all);
    throw new GiveUp("changes an object's layout, or lets it escape, in only some branches");
  }

  private mergeFields(all: readonly (Tuple | PlainRecord | Instance)[]): Contents {
    const [first] = all;
    const hint = (index: number): string => (hasNames(first) ? first.names[index] : "item");
    return {
      ...first,
      items: first.items.map((_, index) =>
        this.merge(
          all.map(({ items }) => items[index]),
          hint(index),
        ),
      ),
    };
  }

  private assign(values: readonly Value[], hint: string): Scalar & Contents {
    const { out } = this;
    const name = out.names.local(hint);
    this.declarations.push(`let ${name};`);
    const types = this.paths.map((path, index) => {
      out.resume(path);
      const scalar = materialise(out, values[index]);
      out.line(`${name} = ${bare(out.read(scalar))};`);
      return typeOf(out.look(scalar));
    });
    return code(commonType(types), name);
  }
}

// Walks a value, without recursion, and lists its tokens.
import { types } from "node:util";
import { RddcError } from "../errors.js";
import { builtInOf, isFakeDate, isNodeError, type BuiltIn } from "./built-ins.js";
import { ObjectIds } from "./object-ids.js";
import { joinPath, propertyStep, refuse, whyNot } from "./refusals.js";
import { ACCESSOR, HIDDEN, Tag, writePrimitive, type Token } from "./tokens.js";
import type { ClassTable, CodecExtension, TravellingClass } from "./types.js";
import { ViewWriter } from "./views.js";

/** Below the length at which V8 aborts on an array that grows. */
const MAX_TOKENS = 100_000_000;

/** An object whose parts are being written. */
interface Frame {
  readonly parts: readonly unknown[];
  next: number;
  /** How the path goes on to a part. */
  readonly step: (index: number) => string;
  /** Set if it is made from its parts, so that they cannot refer to it. */
  readonly encoded?: object;
}

const indexStep = (index: number): string => `[${index}]`;

export function flatten(value: unknown, label: string, classes: ClassTable, extension?: CodecExtension): Token[] {
  return new Flattener(label, classes, extension).run(value);
}

class Flattener {
  private readonly tokens: Token[] = [];
  private readonly frames: Frame[] = [];
  private readonly ids = new ObjectIds();
  private views: ViewWriter | undefined;
  private unfinished: Set<object> | undefined;
  /** The latest list of property names to start with each name. */
  private layouts: Map<string, { names: readonly string[]; index: number }> | undefined;
  private layoutCount = 0;

  constructor(
    private readonly label: string,
    private readonly classes: ClassTable,
    private readonly extension: CodecExtension | undefined,
  ) {}

  run(root: unknown): Token[] {
    const { frames, tokens } = this;
    this.write(root);
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (frame.next < frame.parts.length) {
        this.write(frame.parts[frame.next++]);
      } else {
        frames.pop();
        if (frame.encoded) this.unfinished?.delete(frame.encoded);
      }
      if (tokens.length > MAX_TOKENS) {
        const advice = "Split it into several elements, or hold its numbers in typed arrays.";
        throw new RddcError("value-too-large", `${this.label} has more than ${MAX_TOKENS} parts. ${advice}`);
      }
    }
    this.views?.finish();
    return tokens;
  }

  private readonly path = (): string =>
    joinPath(
      this.label,
      this.frames.map((frame) => frame.step(frame.next - 1)),
    );

  private write(value: unknown): void {
    if (typeof value === "function" || (typeof value === "object" && value !== null)) this.writeObject(value);
    else if (!writePrimitive(this.tokens, value)) throw refuse(this.path(), whyNot(value));
  }

  private writeObject(value: object): void {
    const id = this.ids.get(value);
    if (id !== undefined) {
      if (this.unfinished?.has(value)) {
        throw refuse(this.path(), "its class's codec encodes it as data that refers back to it. Break the cycle.");
      }
      this.tokens.push(Tag.reference, id);
      return;
    }
    const reference = this.extension?.replace(value, this.path);
    if (reference !== undefined) {
      this.tokens.push(Tag.extension, reference);
      return;
    }
    if (typeof value === "function" || types.isProxy(value)) throw refuse(this.path(), whyNot(value));

    this.ids.add(value);
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === Array.prototype && isDenseArray(value)) {
      this.tokens.push(Tag.array, value.length);
      this.frames.push({ parts: value, next: 0, step: indexStep });
    } else if (prototype !== Object.prototype || !this.writeRecord(value)) {
      this.writeInstance(value, prototype);
    }
  }

  /** False if the object has a property that is not an ordinary one. */
  private writeRecord(record: object): boolean {
    const names = Object.keys(record);
    if (names.length !== Object.getOwnPropertyNames(record).length || hasSymbols(record)) return false;
    if (this.extension && names.some((name) => this.isAccessor(record, name))) return false;

    const known = (this.layouts ??= new Map()).get(names[0]);
    if (known?.names.length === names.length && names.every((name, i) => name === known.names[i])) {
      this.tokens.push(Tag.likeRecord, known.index);
    } else {
      this.layouts.set(names[0], { names, index: this.layoutCount++ });
      this.tokens.push(Tag.record, names.length);
      for (const name of names) writePrimitive(this.tokens, name);
    }
    const parts = names.map((name) => (record as Record<string, unknown>)[name]);
    this.frames.push({ parts, next: 0, step: (index) => propertyStep(names[index]) });
    return true;
  }

  /** Only an extension can carry functions; without one, a getter travels as the value that it gives. */
  private isAccessor(object: object, key: string | symbol): boolean {
    if (!this.extension || (key === "stack" && object instanceof Error)) return false;
    return !("value" in Object.getOwnPropertyDescriptor(object, key)!);
  }

  private writeInstance(value: object, prototype: object | null): void {
    const builtIn = builtInOf(value);
    if (builtIn && prototype === null) return this.writeBuiltIn(value, builtIn, false);
    if (builtIn && (prototype === builtIn.prototype || isNodeError(value))) {
      return this.writeBuiltIn(value, builtIn, null);
    }
    if (builtIn && isFakeDate(value)) return this.writeBuiltIn(structuredClone(value), builtIn, null);
    const type = this.classes.byPrototype(prototype!);
    if (type?.codec) return this.writeEncoded(value, type);
    if (!type || !builtIn) throw refuse(this.path(), whyNot(value));
    this.writeBuiltIn(value, builtIn, type.name);
  }

  private writeEncoded(value: object, type: TravellingClass): void {
    this.tokens.push(Tag.encoded);
    writePrimitive(this.tokens, type.name);
    const parts = [type.codec!.encode(value)];
    (this.unfinished ??= new Set()).add(value);
    this.frames.push({ parts, next: 0, step: () => " (encoded)", encoded: value });
  }

  /** `className` is null for the built-in type itself, and false for no prototype. */
  private writeBuiltIn(value: object, builtIn: BuiltIn, className: string | null | false): void {
    const { tokens } = this;
    tokens.push(Tag.object, builtIn.name);
    writePrimitive(tokens, className);
    if (builtIn.binary) {
      (this.views ??= new ViewWriter(tokens)).write(value as ArrayBufferView, builtIn.binary.alignment);
    } else {
      const args = builtIn.args?.(value) ?? [];
      tokens.push(args.length);
      for (const arg of args) writePrimitive(tokens, arg);
    }

    const parts = builtIn.entries?.(value) ?? [];
    const entryCount = parts.length;
    const keys = (builtIn.keys ?? Reflect.ownKeys)(value);
    const keyOfPart: (string | symbol)[] = [];
    tokens.push(entryCount, keys.length);
    for (const key of keys) {
      if (!writePrimitive(tokens, key)) throw refuse(this.path() + propertyStep(key), whyNot(key));
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      const isAccessor = this.isAccessor(value, key);
      tokens.push((property.enumerable ? 0 : HIDDEN) | (isAccessor ? ACCESSOR : 0));
      for (const part of isAccessor ? [property.get, property.set] : [Reflect.get(value, key)]) {
        parts.push(part);
        keyOfPart.push(key);
      }
    }
    const step = (index: number): string =>
      index < entryCount ? builtIn.step!(parts, index) : propertyStep(keyOfPart[index - entryCount]);
    this.frames.push({ parts, next: 0, step });
  }
}

function hasSymbols(object: object): boolean {
  return Object.getOwnPropertySymbols(object).length > 0;
}

/** Whether it is an array with no holes and no other properties. Listing its keys would make a string of each index. */
export function isDenseArray(value: object): value is unknown[] {
  if (!Array.isArray(value) || Object.values(value).length !== value.length || hasSymbols(value)) return false;
  for (let i = 0; i < value.length; i++) if (value[i] === undefined && !(i in value)) return false;
  return true;
}

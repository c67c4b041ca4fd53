// Generates, for a shape, the function that checks a value against it and copies it into the builders.
import { isDenseArray } from "../codec/flatten.js";
import { ObjectIds } from "../codec/object-ids.js";
import type { ClassTable, ValueCodec } from "../codec/types.js";
import type { Builder } from "./builders.js";
import { isBareView, repeatsAnObject } from "./infer.js";
import { childShapes, perShape, VACANT } from "./shape.js";
import type { Shape } from "./types.js";

/**
 * After "misfit", part of the value may have been written. After "unshared", all of it has, but two references to one
 * object may come back as two objects.
 */
export type Fit = "exact" | "unshared" | "misfit";

/** `thorough` also looks for symbol keys, hidden properties and named ones on arrays, which costs more than the rest. */
export type Appender = (value: unknown, thorough: boolean) => Fit;

type AppenderFactory = (builders: readonly Builder[], codec: ValueCodec, label: string) => Appender;

/** `builders` are those that `createBuilders` gives for the shape. */
export const appenderFactory: (shape: Shape) => AppenderFactory = perShape((shape) => {
  const source = new AppenderSource(shape).text;
  return new Function(...Object.keys(HELPERS), source)(...Object.values(HELPERS)) as AppenderFactory;
});

const MAX_PAIRWISE = 24;

const HELPERS = {
  isBareView,
  isDenseArray,
  repeatsAnObject,
  keyCount: (object: object): number =>
    Object.getOwnPropertyNames(object).length + Object.getOwnPropertySymbols(object).length,
  /** By name, as a worker may hold several copies of a class. */
  classTest(classes: ClassTable, name: string): (prototype: object | null) => boolean {
    let known: object | undefined;
    return (prototype) => {
      if (prototype !== known && prototype && classes.byPrototype(prototype)?.name === name) known = prototype;
      return prototype === known;
    };
  },
  allDistinct(objects: readonly object[], count: number): boolean {
    if (count <= MAX_PAIRWISE) {
      for (let i = 1; i < count; i++) for (let j = 0; j < i; j++) if (objects[i] === objects[j]) return false;
      return true;
    }
    const ids = new ObjectIds();
    for (let i = 0; i < count; i++) {
      if (ids.get(objects[i]) !== undefined) return false;
      ids.add(objects[i]);
    }
    return true;
  },
};

/** How many objects a value of this shape holds at most, itself included. */
function countObjects(shape: Shape): number {
  if (shape.kind === "wrapped" && shape.wrapper.startsWith("class ")) return countObjects(shape.item);
  if (shape.kind === "wrapped") return shape.wrapper === "BigInt" ? 0 : 1;
  const inner = childShapes(shape).reduce((count, child) => count + countObjects(child), 0);
  if (shape.kind === "list") return inner > 0 ? Infinity : 1;
  return shape.kind === "tuple" || shape.kind === "record" ? inner + 1 : inner;
}

class AppenderSource {
  readonly text: string;
  private readonly setup: string[] = [];
  private builderCount = 0;
  private nameCount = 0;
  /** Whether two of a value's parts could be one object. The whole cannot be a part: a shape has no cycles. */
  private readonly tracksObjects: boolean;
  private hasPackedPart = false;

  constructor(root: Shape) {
    this.tracksObjects = countObjects(root) > 2;
    const body =
      root.kind === "packed" ? `${this.builder()}.pushArray(codec.pack(value, label));` : this.write(root, "value");
    this.text = `"use strict";
      return (builders, codec, label) => {
        ${this.setup.join("\n")}
        const seen = [];
        return (value, thorough) => {
          let seenCount = 0, packedAnObject = false;
          ${body}
          ${this.hasPackedPart ? 'if (packedAnObject && repeatsAnObject(value)) return "unshared";' : ""}
          ${this.tracksObjects ? 'if (!allDistinct(seen, seenCount)) return "unshared";' : ""}
          return "exact";
        };
      };`;
  }

  private name(prefix: string): string {
    return prefix + this.nameCount++;
  }

  private constant(prefix: string, expression: string): string {
    const name = this.name(prefix);
    this.setup.push(`const ${name} = ${expression};`);
    return name;
  }

  /** Call once for each shape, after its parts, which is the order of the builders. */
  private builder(): string {
    return this.constant("column", `builders[${this.builderCount++}]`);
  }

  private track(object: string): string {
    return this.tracksObjects ? `seen[seenCount++] = ${object};` : "";
  }

  private write(shape: Shape, value: string): string {
    switch (shape.kind) {
      case "number":
      case "boolean": {
        const column = this.builder();
        if (shape === VACANT) return 'return "misfit";';
        return `if (typeof ${value} !== "${shape.kind}") return "misfit"; ${column}.push(${value});`;
      }
      case "string":
        return `if (typeof ${value} !== "string" || !${this.builder()}.push(${value})) return "misfit";`;
      case "packed":
        this.hasPackedPart = true;
        return `if (typeof ${value} === "object" && ${value} !== null) packedAnObject = true;
          ${this.builder()}.pushArray(codec.pack(${value}, label));`;
      case "optional": {
        const item = this.write(shape.item, value);
        const column = this.builder();
        return `if (${value} === undefined || ${value} === null) ${column}.absent(${value});
          else { ${item} ${column}.present(); }`;
      }
      case "tuple": {
        const items = shape.items.map((item, i) => this.writeItem(item, value, String(i)));
        this.builderCount++;
        return `${this.checkArray(value, `${value}.length !== ${items.length} ||`)} ${items.join("\n")}`;
      }
      case "list":
        return this.checkArray(value, "") + this.writeList(shape.item, value);
      case "record":
        return this.writeRecord(shape, value, `Object.getPrototypeOf(${value}) === Object.prototype`);
      case "wrapped": {
        const code = this.writeWrapped(shape, value);
        this.builderCount++;
        return code;
      }
    }
  }

  /** A property is read before the prototype, since V8 then knows the object's map, and the prototype with it. */
  private checkArray(value: string, wrongLength: string): string {
    return `if (!Array.isArray(${value}) || ${wrongLength} ${value}.index !== undefined) return "misfit";
      if (Object.getPrototypeOf(${value}) !== Array.prototype || (thorough && !isDenseArray(${value}))) return "misfit";
      ${this.track(value)}`;
  }

  private writeItem(shape: Shape, array: string, index: string): string {
    const item = this.name("item");
    const takesUndefined = shape.kind === "optional" || shape.kind === "packed";
    return `const ${item} = ${array}[${index}];
      ${takesUndefined ? `if (${item} === undefined && !(${index} in ${array})) return "misfit";` : ""}
      ${this.write(shape, item)}`;
  }

  private writeList(item: Shape, value: string): string {
    const [index, length] = [this.name("i"), this.name("length")];
    return `const ${length} = ${value}.length;
      for (let ${index} = 0; ${index} < ${length}; ${index}++) { ${this.writeItem(item, value, index)} }
      ${this.builder()}.push(${length});`;
  }

  private writeRecord(shape: Shape & { kind: "record" }, value: string, hasPrototype: string): string {
    const names = this.constant("names", JSON.stringify(shape.names));
    const count = this.name("count");
    const fields = shape.names.map(() => this.name("field"));
    const writes = shape.items.map((item, i) => this.write(item, fields[i]));
    this.builderCount++;
    return `if (typeof ${value} !== "object" || ${value} === null) return "misfit";
      let ${count} = 0;
      for (const name in ${value}) if (name !== ${names}[${count}++]) return "misfit";
      if (${count} !== ${fields.length}) return "misfit";
      ${fields.map((field, i) => `const ${field} = ${value}[${JSON.stringify(shape.names[i])}];`).join("\n")}
      if (!(${hasPrototype})) return "misfit";
      if (thorough && keyCount(${value}) !== ${count}) return "misfit";
      ${this.track(value)}
      ${writes.join("\n")}`;
  }

  private writeWrapped({ wrapper, item }: Shape & { kind: "wrapped" }, value: string): string {
    const inner = this.name("inner");
    const checkType = `if (!(${value} instanceof ${wrapper})) return "misfit";
      if (Object.getPrototypeOf(${value}) !== ${wrapper}.prototype) return "misfit";`;
    switch (wrapper) {
      case "BigInt":
        return `if (typeof ${value} !== "bigint") return "misfit";
          const ${inner} = Number(${value});
          if (!Number.isSafeInteger(${inner})) return "misfit";
          ${this.write(item, inner)}`;
      case "Date":
        return `${checkType} if (thorough && keyCount(${value}) > 0) return "misfit"; ${this.track(value)}
          const ${inner} = ${value}.getTime();
          ${this.write(item, inner)}`;
      case "Float64Array":
        return `${checkType} if (thorough && !isBareView(${value})) return "misfit"; ${this.track(`${value}.buffer`)}
          ${this.writeList(childShapes(item)[0], value)}`;
      default: {
        const className = JSON.stringify(wrapper.slice("class ".length));
        const isOfClass = this.constant("isOfClass", `classTest(codec.classes, ${className})`);
        return this.writeRecord(
          item as Shape & { kind: "record" },
          value,
          `${isOfClass}(Object.getPrototypeOf(${value}))`,
        );
      }
    }
  }
}

// Makes the real string, array or object, for code that the fuser cannot see into.
import { bare, call, literal, propertyAccess, propertyDefinition } from "./code/syntax.js";
import { GiveUp, type Emitter } from "./emitter.js";
import { decodeText } from "./support/decode-text.js";
import { code } from "./values.js";
import type { Code, Contents, Deferred, Rope, Scalar, Sequence, Text, Value, View } from "./values.js";

/** The buffer, start and end of a text, as the functions in support/ take them. */
export function rangeOf(out: Emitter, { buffer, start, end }: Text): [buffer: string, start: string, end: string] {
  return [buffer, out.read(start), out.read(end)];
}

/** A call of one of the functions that loops share. */
export function callSupport(
  out: Emitter,
  name: string,
  fn: (...args: never[]) => unknown,
  ...args: readonly string[]
): string {
  return call(out.import(fn, name), ...args);
}

export function materialise(out: Emitter, value: Value): Scalar {
  switch (value.kind) {
    case "constant":
    case "code":
      return value;
    case "text": {
      const decode = (): string => callSupport(out, "decodeText", decodeText, ...rangeOf(out, value));
      return { ...code("string", decode), key: `string ${value.id}`, hint: value.name ?? "string" };
    }
    case "rope":
      return code("string", () =>
        out.once(value, "joined", () => value.parts.map((part) => partText(out, part)).join(" + ")),
      );
    case "virtual": {
      const contents = out.look(value) as View & Contents;
      if (contents.kind === "code") return contents;
      const made = allocate(out, contents, value.name);
      out.state.objects.set(value, made);
      return made;
    }
    case "closure":
      throw new GiveUp("hands on a function of its own");
    case "regex":
      throw new GiveUp("hands on a regular expression");
    case "unavailable":
      throw new GiveUp("uses a callback's index or array");
  }
}

/** An expression for one of a rope's parts, as a string. */
export function partText(out: Emitter, part: Rope["parts"][number]): string {
  if (part.kind === "joined") return `${real(out, out.create(part.texts))}.join(${literal(part.separator)})`;
  if (part.kind !== "digits") return real(out, part);
  const number = out.read(part.number);
  return part.decimals === undefined ? call("String", number) : `(${bare(number)}).toFixed(${part.decimals})`;
}

/** An expression for the real value. */
export function real(out: Emitter, value: Value): string {
  return out.read(materialise(out, value));
}

function allocate(
  out: Emitter,
  contents: Exclude<Contents, Code | Deferred>,
  name: string | undefined,
): Scalar & Contents {
  switch (contents.kind) {
    case "tuple":
      return out.declare(
        "unknown",
        `[${contents.items.map((item) => bare(real(out, item))).join(", ")}]`,
        name ?? "tuple",
      );
    case "record": {
      const properties = contents.items.map((item, index) =>
        propertyDefinition(contents.names[index], bare(real(out, item))),
      );
      return out.declare("unknown", `{ ${properties.join(", ")} }`, name ?? "record");
    }
    case "sparse": {
      const fields = contents.items.map((item) => bare(real(out, item)));
      const record = out.declare("unknown", "{}", name ?? "record");
      contents.conditions.forEach((condition, index) => {
        const assignment = `${propertyAccess(record.source, contents.names[index])} = ${fields[index]};`;
        out.line(condition === undefined ? assignment : `if (${condition}) ${assignment}`);
      });
      return record;
    }
    case "instance": {
      const fields = contents.items.map((item) => bare(real(out, item)));
      const prototype = out.import(contents.prototype, "prototype");
      const instance = out.declare("unknown", call("Object.create", prototype), name ?? "instance");
      contents.names.forEach((key, index) => out.line(`${propertyAccess(instance.source, key)} = ${fields[index]};`));
      return instance;
    }
    case "date":
      return out.declare("unknown", call("new Date", out.read(contents.time)), name ?? "date");
    case "sequence": {
      const array = out.declare("unknown", "[]", name ?? "array");
      forEachElement(out, contents, (element, next) => {
        out.line(`${call(`${array.source}.push`, real(out, element))};`);
        next();
      });
      return array;
    }
  }
}

/** Writes a loop over a sequence. `body` must end each of its paths by calling `next`. */
export function forEachElement(
  out: Emitter,
  sequence: Sequence,
  body: (element: Value, next: () => void) => void,
): void {
  const count = out.read(sequence.count);
  const index = out.names.local("i");
  out.loop("items", `for (let ${index} = 0; ${index} < ${count}; ${index}++)`, (label) => {
    const next = (): void => out.jump("continue", label);
    out.state.fallback = undefined;
    body(sequence.element(code("number", index), next), next);
  });
}

/** Every object that can be reached from a value and is still virtual, once for each way to reach it. */
export function virtualObjectsIn(out: Emitter, value: Value, found: Value[] = []): Value[] {
  const view = out.look(value);
  if (value.kind !== "virtual" || view.kind === "code") return found;
  const repeated = found.includes(value);
  found.push(value);
  if (!repeated && "items" in view) for (const item of view.items) virtualObjectsIn(out, item, found);
  return found;
}

/** Whether one object is reached twice, so that copying the value field by field would make two of it. */
export function hasAliases(out: Emitter, value: Value): boolean {
  const objects = virtualObjectsIn(out, value);
  return new Set(objects).size < objects.length;
}

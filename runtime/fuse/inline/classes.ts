// Instances of the project's classes that are never made: the constructor, methods and getters are inlined over their
// fields. A class and its prototype are taken not to be changed while a task runs.
import { Confluence } from "../confluence.js";
import { GiveUp } from "../emitter.js";
import type { FunctionDefinition } from "../template.js";
import { constant, UNDEFINED, type Scope, type Value } from "../values.js";
import { applyCallback, inlineBody, readableFunction, type Binding } from "./calls.js";
import { hasReceiver, setReceiver, type Frame } from "./frame.js";
import { readMember, writeMember } from "./members.js";
import { capturedValue, confirm, inheritedProperty } from "./outside.js";

/** Undefined if the class has to make it. */
export function constructInstance(frame: Frame, type: Value, args: readonly Value[]): Value | undefined {
  const { out } = frame;
  return out.attempt(() => {
    if (type.kind !== "code" || !readableFunction(out, type.seen?.value)?.template.class)
      throw new GiveUp("cannot be seen into");
    const constructor = confirm(out, type) as { prototype: object };
    const instance = out.create({ kind: "instance", prototype: constructor.prototype, names: [], items: [] });
    runConstructor(frame, constructor, instance, args);
    return instance;
  });
}

function runConstructor(caller: Frame, type: object, instance: Value, args: readonly Value[]): void {
  const readable = readableFunction(caller.out, type);
  if (!readable?.template.class) throw new GiveUp("extends a class that cannot be seen into");
  const { scope } = readable;
  const { construct, fields, isDerived, hasPrivate } = readable.template.class;
  if (hasPrivate) throw new GiveUp("has #private members");

  const begin = (frame: Frame, parentArgs: readonly Value[]): void => {
    if (isDerived) runConstructor(frame, Object.getPrototypeOf(type) as object, instance, parentArgs);
    for (const [name, initialiser] of fields)
      writeMember(frame.out, instance, constant(name), run(frame, initialiser, scope, [], { receiver: instance }));
  };
  const callParent = (frame: Frame, parentArgs: readonly Value[]): void => {
    if (hasReceiver(frame)) throw new GiveUp("calls `super` twice");
    begin(frame, parentArgs);
    setReceiver(frame, instance);
  };
  if (!construct || !isDerived) begin(caller, args);
  if (!construct) return;
  const result = run(caller, construct, scope, args, isDerived ? { callParent } : { receiver: instance });
  if (result.kind !== "constant" || result.value !== undefined) throw new GiveUp("returns from its constructor");
}

function run(frame: Frame, fn: FunctionDefinition, scope: Scope, args: readonly Value[], binding: Binding): Value {
  const results = new Confluence(frame.out);
  inlineBody(frame, fn, scope, args, results.arrive, binding);
  return results.result();
}

/** As `readMember`, but an instance that has not been made has its getter inlined. */
export function readProperty(frame: Frame, object: Value, key: Value, site: string): Value {
  const { out } = frame;
  const view = out.look(object);
  const name = key.kind === "constant" ? String(key.value) : undefined;
  const isInherited = view.kind === "instance" && name !== undefined && !view.names.includes(name);
  const inherited = isInherited ? inheritedProperty(view.prototype, name) : undefined;
  if (!inherited || "value" in inherited) return readMember(out, object, key, site);
  const getter: unknown = Reflect.get(inherited, "get");
  return getter ? applyCallback(frame, capturedValue(out, getter, name!), [], object) : UNDEFINED;
}

// Makes the nodes of one snapshot, in their order, and fills each slot as soon as its value exists.
import type { TravellingClass } from "../codec/types.js";
import { createValueCodec } from "../codec/value-codec.js";
import { RddcError } from "../errors.js";
import type { Template } from "../fuse/template.js";
import type { SnapshotId } from "../plan/stage.js";
import type { UnitInstance } from "./compiled.js";
import { memberAt, type LoadedCode } from "./executor-halves.js";
import type { Address, HalfEntry, Link, NodeOf, Place, Slot } from "./format.js";
import { recordClosure } from "./inspect.js";
import { follow } from "./paths.js";
import { defineValue, isObject, ownFunctions, primitiveOf, sideOf } from "./properties.js";
import { makeLike } from "./scalars.js";
import { makeStandardObject } from "./standard-objects.js";
import { nameClass } from "./task-classes.js";
import type { Handle } from "./types.js";
import { viewOver } from "./views.js";

export type Node = NodeOf<Address>;

/** What a snapshot's nodes may refer to outside it. */
export interface Surroundings {
  readonly code: LoadedCode;
  /** Typed arrays may be views of the snapshot's bytes. */
  readonly sharesBytes: boolean;
  nodesOf(id: SnapshotId): readonly unknown[];
  value(id: SnapshotId): unknown;
  revive(handle: Handle<SnapshotId>): unknown;
}

type Setter = (value: unknown) => void;

/** A variable that several functions assign. Each keeps a copy of its own, so reading costs nothing. */
class Cell {
  #value: unknown;
  readonly #setters: Setter[] = [];

  subscribe(setter: Setter): void {
    this.#setters.push(setter);
    setter(this.#value);
  }

  assign(value: unknown): void {
    this.#value = value;
    for (const setter of this.#setters) setter(value);
  }
}

/** A node on its way. */
interface Draft {
  readonly setters: readonly Setter[];
  readonly cells: Cell[];
  readonly captures: Record<string, unknown>;
  create(inputs: unknown[]): unknown;
}

/** The methods that each restored class was declared with, before a decorator's replacements were put back. */
const declaredMembers = new WeakMap<object, ReturnType<typeof ownFunctions>>();

export function restoreNodes(nodes: readonly Node[], surroundings: Surroundings): unknown[] {
  const values: unknown[] = [];
  const waiting: (() => void)[][] = [];
  const drafts = nodes.map((node, index) => {
    const draft = draftOf(node, surroundings);
    const resolve = (link: Link): unknown => resolveLink(link, values, surroundings, node);
    for (const slot of node.slots) {
      const { place, link } = slot;
      const linked = link.kind === "node" && link.node.snapshot === undefined ? link.node.index : -1;
      // Step i + 1 follows the creation of node i.
      const step = Math.max(linked, place.kind === "capture" && place.early ? -1 : index) + 1;
      (waiting[step] ??= []).push(() => {
        const value = resolveSlot(slot, resolve);
        if (place.kind === "capture") setCapture(draft, place, value);
        else if (place.kind !== "prerequisite")
          setProperty(sideOf(values[index] as object, place.side), place, value, node.inputs, resolve);
      });
    }
    return draft;
  });
  for (let index = 0; index <= nodes.length; index++) {
    for (const fill of waiting[index] ?? []) fill();
    if (index < nodes.length) values.push(drafts[index].create(resolveInputs(nodes[index], values, surroundings)));
  }
  nodes.forEach(({ spec }, index) => {
    if (spec.kind === "rebuilt" || spec.kind === "like") verifyRebuilt(values[index], spec);
    const template = spec.kind === "unit" ? surroundings.code.unit(spec.unit).template : undefined;
    const { cells, captures } = drafts[index];
    if (template !== undefined && cells.length === 0)
      recordUnit(values[index] as object, template as Template, captures);
  });
  return values;
}

/** A class's methods share its captures, and may call it by its own name. */
function recordUnit(unit: object, template: Template, outer: Record<string, unknown>): void {
  const { name, methods = [] } = template.class ?? {};
  const captures = name === undefined ? outer : { ...outer, [name]: unit };
  recordClosure(unit, { template, captures });
  for (const { fn, side, key, part } of declaredMembers.get(unit) ?? []) {
    const method = methods.findLast(
      (each) => each.key === key && each.isStatic === (side === "self") && part === (each.isGetter ? "get" : "value"),
    );
    if (method) recordClosure(fn, { template: method.template, captures });
  }
}

export function resolveInputs(node: Node, values: readonly unknown[], surroundings: Surroundings): unknown[] {
  return node.inputs.map((link) => resolveLink(link, values, surroundings, node));
}

export function resolveLink(link: Link, values: readonly unknown[], surroundings: Surroundings, node?: Node): unknown {
  switch (link.kind) {
    case "constant":
      return link.value;
    case "node": {
      const { snapshot, index } = link.node;
      if (snapshot === undefined && index >= values.length) {
        throw new RddcError("unserializable-capture", "A captured class is needed to decode its own codec or parent.");
      }
      const value = (snapshot === undefined ? values : surroundings.nodesOf(snapshot))[index];
      const target = follow(link.item === undefined ? value : (value as unknown[])[link.item], link.path ?? []);
      if (link.expected) verifyRebuilt(target, link.expected);
      return target;
    }
    case "library":
      return surroundings.code.library(link);
    case "registered-symbol":
      return Symbol.for(link.key);
    case "handle":
      return surroundings.revive(link.handle);
    case "absent":
      return absent(() => new RddcError(link.code, link.message));
    case "view": {
      const bytes = node!.blobs[link.blob];
      return viewOver(surroundings.sharesBytes ? bytes : new Uint8Array(bytes), link.type);
    }
    case "import":
      return async () => (surroundings.value(link.snapshot) as { module: unknown }).module;
  }
}

/** Each call of the result decodes a data node anew. */
export function decoderOf({ spec, blobs }: Node, inputs: readonly unknown[]): () => unknown {
  const classes = new Map(
    (spec.kind === "data" ? spec.classes : []).map(([name, at]) => [name, asClass(name, inputs[at])]),
  );
  const codec = createValueCodec(
    { byName: (name) => classes.get(name), byPrototype: () => undefined },
    { replace: () => undefined, revive: (reference) => inputs[reference] },
  );
  return () => codec.unpack(blobs[0]);
}

/** `restored` is the value of a class's node, or of a registration's. */
export function asClass(name: string, restored: unknown): TravellingClass {
  return typeof restored === "function"
    ? { name, prototype: restored.prototype as object }
    : (restored as TravellingClass);
}

function draftOf(node: Node, { code }: Surroundings): Draft {
  const { spec } = node;
  const cells: Cell[] = [];
  const draft = (create: Draft["create"], setters: readonly Setter[] = []): Draft => ({
    setters,
    cells,
    captures: Object.create(null) as Record<string, unknown>,
    create,
  });
  const instantiate = (unit: HalfEntry): UnitInstance =>
    code.unit(unit).instantiate((capture, result, value) => {
      cells[capture]?.assign(value);
      return result;
    });
  switch (spec.kind) {
    case "unit": {
      const { setters, create } = instantiate(spec.unit);
      return draft(([parent]) => finishUnit(create(parent) as object, spec), setters);
    }
    case "rebuilt": {
      const { setters, create } = instantiate(spec.unit);
      return draft(() => create(), setters);
    }
    case "set-up": {
      const { setters, create } = instantiate(spec.unit);
      return draft(() => code.runOnce(node, create), setters);
    }
    case "member":
      return draft(([owner, key]) => {
        const members = declaredMembers.get(owner as object)!;
        return members.find((each) => each.key === key && each.side === spec.side && each.part === spec.part)!.fn;
      });
    case "part":
      return draft(([owner]) => memberAt(owner, spec.path));
    case "like":
      return draft(([model]) => makeLike({ model: model as object, sharedKeys: spec.sharedKeys }));
    case "standard":
      return draft(() => makeStandardObject(spec.state));
    case "bound": {
      const parts: unknown[] = [];
      let bound: ((...args: unknown[]) => unknown) | undefined;
      const bind = Function.prototype.bind as (...parts: unknown[]) => (...args: unknown[]) => unknown;
      // An object often holds its own bound methods, so binding waits for the first call.
      const forward = (...args: unknown[]): unknown => (bound ??= bind.apply(parts[0], parts.slice(1)))(...args);
      Object.defineProperties(forward, { name: { value: spec.name }, length: { value: spec.length } });
      return draft(
        () => forward,
        node.slots.map((_, index) => (value: unknown) => (parts[index] = value)),
      );
    }
    case "data":
      return draft((inputs) => decoderOf(node, inputs)());
    case "object":
      return draft((inputs) => reserveKeys(node, inputs));
    case "cell": {
      const cell = new Cell();
      return draft(() => cell, [(value) => cell.assign(value)]);
    }
    case "symbol":
      return draft(() => Symbol(spec.description));
    case "registration":
      return draft(([type, codec]) => ({ ...asClass(spec.className, type), codec }));
  }
}

function verifyRebuilt(value: unknown, { name, primitive }: { name: string; primitive: unknown }): void {
  if (!isObject(value) || (primitive !== undefined && !Object.is(primitiveOf(value), primitive)))
    throw cameOutOtherwise(name);
}

function cameOutOtherwise(name: string): RddcError {
  return new RddcError(
    "unserializable-capture",
    `${name} comes from a library, so a worker builds it again, but it came out with another value. It depends on the ` +
      "clock or on chance, or the driver changed it. Capture a number or a string instead, or use sc.registerClass().",
  );
}

function finishUnit(
  fn: object,
  { name, className, hasPrivate = false }: Extract<Node["spec"], { kind: "unit" }>,
): object {
  if (Object.getOwnPropertyDescriptor(fn, "name")?.writable === false && Reflect.get(fn, "name") !== name) {
    Object.defineProperty(fn, "name", { value: name });
  }
  if (className === undefined) return fn;
  declaredMembers.set(fn, ownFunctions(fn));
  nameClass(fn as { prototype: object }, className, hasPrivate);
  return fn;
}

/** Slots are filled in no fixed order, and an object's keys have one. */
function reserveKeys({ slots }: Node, inputs: readonly unknown[]): object {
  const object = {};
  for (const { place } of slots)
    if (place.kind === "property") defineValue(object, inputs[place.key] as PropertyKey, undefined);
  return object;
}

function resolveSlot({ link, optional }: Slot, resolve: (link: Link) => unknown): unknown {
  try {
    return resolve(link);
  } catch (error) {
    if (!optional) throw error;
    return absent(() => error);
  }
}

function setCapture(
  { setters, cells, captures }: Draft,
  { index, name, path }: Extract<Place, { kind: "capture" }>,
  value: unknown,
): void {
  if (value instanceof Cell) return (cells[index] = value).subscribe(setters[index]);
  const keys = [name, ...path];
  let holder = captures;
  for (const key of keys.slice(0, -1)) {
    if (!Object.hasOwn(holder, key)) defineValue(holder, key, {});
    holder = holder[key] as Record<string, unknown>;
  }
  defineValue(holder, keys[keys.length - 1], value);
  setters[index](captures[name]);
}

function setProperty(
  holder: object,
  place: Extract<Place, { side: unknown }>,
  value: unknown,
  inputs: readonly Link[],
  resolve: (link: Link) => unknown,
): void {
  if (place.kind === "parent") {
    Object.setPrototypeOf(holder, (place.ofClass ? sideOf(value as object, "prototype") : value) as object | null);
    return;
  }
  const descriptor = place.part === "value" ? { value, writable: true } : { [place.part]: value };
  Object.defineProperty(holder, resolve(inputs[place.key]) as PropertyKey, {
    ...descriptor,
    enumerable: place.enumerable,
    configurable: true,
  });
}

/** Throws at any use. */
function absent(error: () => unknown): unknown {
  const refuse = (): never => {
    throw error();
  };
  const traps = { get: refuse, set: refuse, has: refuse, ownKeys: refuse, apply: refuse, construct: refuse };
  return new Proxy(function () {}, traps);
}

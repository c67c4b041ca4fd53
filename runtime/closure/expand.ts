// Fills in the nodes of functions, classes, initialisers, and objects that are more than data.
import { types } from "node:util";
import { classOf, hasPrivateState } from "./classes.js";
import type { Capture, Description } from "./compiled.js";
import type { HalfEntry, Place, Slot } from "./format.js";
import { knownLibraryValue, sourceOf } from "./libraries.js";
import { provenanceOf, type Provenance } from "./lift.js";
import { narrow } from "./narrow.js";
import { cannotTravel, constant, type GraphNode, type Reach } from "./nodes.js";
import {
  isModuleNamespace,
  isPlain,
  ownProperties,
  primitiveOf,
  propertyPath,
  sideOf,
  type OwnProperty,
} from "./properties.js";
import { configuringLine, isForeign, recipeOf, scalarFields } from "./rebuild.js";
import type { Likeness } from "./scalars.js";
import { wasSentWhole } from "./seal.js";
import { TO_HANDLE } from "./types.js";
import type { Walk } from "./walk.js";

export function expandFunction(walk: Walk, node: GraphNode, provenance: Provenance): void {
  const fn = node.values[0] as { name: string; length: number };
  if (provenance.kind === "unit") return expandUnit(walk, node, provenance.description);
  if (provenance.kind === "member") {
    const { owner, key, side, part } = provenance;
    node.spec = { kind: "member", side, part };
    node.inputs.push(walk.link(owner, node.reach), walk.link(key, node.reach));
  } else {
    node.spec = { kind: "bound", name: fn.name, length: fn.length };
    [provenance.target, ...provenance.args].forEach((value, index) => {
      const name = index === 0 ? fn.name.replace(/^bound /, "") : index === 1 ? "this" : `argument ${index - 1}`;
      const link = walk.link(value, { path: name, capturedBy: fn.name });
      node.slots.push({ place: { kind: "capture", index, name, path: [] }, link });
    });
  }
  addProperties(walk, node, ownProperties(fn), false);
}

export function expandRecipe(walk: Walk, node: GraphNode, description: Description): void {
  node.spec = {
    kind: "rebuilt",
    unit: unitOf(description, node),
    name: node.reach.path,
    primitive: primitiveOf(node.values[0]),
  };
  addCaptures(walk, node, description, `the initialiser of ${node.reach.path}`);
  addProperties(walk, node, scalarFields(node.values[0] as object), false);
}

export function expandLike(walk: Walk, node: GraphNode, { model, sharedKeys }: Likeness): void {
  const value = node.values[0] as object;
  node.spec = { kind: "like", sharedKeys, name: node.reach.path, primitive: primitiveOf(value) };
  node.inputs.push(walk.link(model, node.reach));
  addProperties(walk, node, scalarFields(value), false);
}

export function expandSetUp(walk: Walk, node: GraphNode, description: Description): void {
  node.spec = { kind: "set-up", unit: unitOf(description, node) };
  addCaptures(walk, node, description, node.reach.path);
}

/** Whether it has what the codec may refuse: symbol keys, or an object of the program's for a prototype. */
export function isGivenByProperties(value: object): boolean {
  if (typeof value === "function" || Array.isArray(value) || types.isProxy(value)) return false;
  if (!isPlain(value)) {
    const prototype = Object.getPrototypeOf(value) as object;
    const named = classOf(prototype);
    if (!named) return !(Symbol.toStringTag in value) && value.constructor === Object && isProjectObject(prototype);
    if (
      named.codec ||
      isForeign(value) ||
      hasPrivateState(named.type) ||
      Object.prototype.toString.call(value) !== "[object Object]"
    )
      return false;
  }
  return Object.getOwnPropertySymbols(value).length > 0 && !recipeOf(value);
}

export function expandObject(walk: Walk, node: GraphNode): void {
  const object = node.values[0] as object;
  const isNamespace = isModuleNamespace(object);
  addParent(walk, node, "self");
  const properties = isNamespace
    ? Object.entries(object).map(([key, value]): OwnProperty => ({
        side: "self",
        key,
        part: "value",
        value,
        enumerable: true,
      }))
    : ownProperties(object);
  addProperties(walk, node, properties, isNamespace);
}

/**
 * A class travels with all its methods, the driver's among them. So what they use is optional: a method that names
 * the Context does not keep the instances from being elements.
 */
function expandUnit(walk: Walk, node: GraphNode, description: Description): void {
  const fn = node.values[0] as { name: unknown; prototype: object };
  const { isClass = false } = description;
  const name = typeof fn.name === "string" ? fn.name : "";
  const named = description.className === undefined ? undefined : classOf(fn.prototype);
  const hasPrivate = named && hasPrivateState(fn);
  node.spec = {
    kind: "unit",
    unit: unitOf(description, node),
    name,
    className: named?.name,
    hasPrivate,
    keepsState: description.keepsState,
  };
  if (isClass) node.inputs.push(walk.link(Object.getPrototypeOf(fn), { ...node.reach, path: `the parent of ${name}` }));
  else if (named && Object.getPrototypeOf(fn.prototype) !== Object.prototype) addParent(walk, node, "prototype");
  addCaptures(walk, node, description, node.reach.capturedBy === undefined && !isClass ? "" : name || node.reach.path);
  const added = ownProperties(fn).filter((property) => !isDeclaredBy(fn, property));
  addProperties(walk, node, added, isClass);
}

function unitOf({ module, index, refusal }: Description, node: GraphNode): HalfEntry {
  if (refusal !== undefined) throw cannotTravel(node.reach, refusal);
  return { location: module().location, index };
}

function addCaptures(walk: Walk, node: GraphNode, description: Description, capturedBy: string): void {
  const half = description.module();
  description.captures.forEach((capture, index) => {
    const { name, library, load, early } = capture;
    const place: Place = { kind: "capture", index, name, path: [], early };
    walk.addSlots(node, place, description.isClass === true && !early, (): Slot<GraphNode>[] => {
      if (library !== undefined)
        return [{ place, link: { kind: "library", source: sourceOf(half, library), path: [] } }];
      if (load) {
        const snapshot = walk.options.importLater(load, `${half.location} ${name}`);
        walk.options.named.set(snapshot.id, { snapshot });
        return [{ place, link: { kind: "import", snapshot: snapshot.id } }];
      }
      const value = read(capture, { path: name, capturedBy });
      walk.captures.push({ node, owner: node.values[0] as object, index, capture });
      const narrowing = {
        mayNarrow: (holder: object) => mayNarrow(walk, holder),
        narrowed: (holder: object) => walk.narrowed.add(holder),
      };
      return narrow(value, capture, narrowing).map(({ path, value }) => ({
        place: { ...place, path },
        link: walk.link(value, { path: path.reduce(propertyPath, name), capturedBy }),
      }));
    });
  });
}

function read(capture: Capture, reach: Reach): unknown {
  try {
    return capture.get!();
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error;
    throw cannotTravel(
      reach,
      "is not initialised yet. Captures are copied when the transformation is called: declare it before that.",
    );
  }
}

/** An object that an earlier closure took whole may be changed by it, and this one is to see that. */
function mayNarrow(walk: Walk, holder: object): boolean {
  if (walk.lessons.whole.has(holder) || wasSentWhole(holder) || knownLibraryValue(holder)) return false;
  if (TO_HANDLE in holder) return false;
  const recipe = recipeOf(holder);
  return !recipe || configuringLine(recipe) !== undefined;
}

function isProjectObject(value: object): boolean {
  return isPlain(value) || !isForeign(value) || isGivenByProperties(value);
}

function isDeclaredBy(type: object, { side, key, part, value }: OwnProperty): boolean {
  const from = typeof value === "function" ? provenanceOf(value) : undefined;
  return from?.kind === "member" && from.owner === type && from.side === side && from.key === key && from.part === part;
}

function addParent(walk: Walk, node: GraphNode, side: "self" | "prototype"): void {
  const parent = Object.getPrototypeOf(sideOf(node.values[0] as object, side)) as object | null;
  if (parent === Object.prototype) return;
  const reach = { ...node.reach, path: `the prototype of ${node.reach.path}` };
  const type: unknown = parent && Object.getOwnPropertyDescriptor(parent, "constructor")?.value;
  const ofClass = typeof type === "function" && type.prototype === parent;
  node.slots.push({
    place: { kind: "parent", side, ofClass },
    link: parent ? walk.link(ofClass ? type : parent, reach) : constant(null),
  });
}

function addProperties(walk: Walk, node: GraphNode, properties: readonly OwnProperty[], optional: boolean): void {
  for (const { side, key, part, value, enumerable } of properties) {
    const place: Place = {
      kind: "property",
      side,
      key: node.inputs.push(walk.link(key, node.reach)) - 1,
      part,
      enumerable,
    };
    const base = node.spec.kind === "unit" && node.spec.name ? node.spec.name : node.reach.path;
    const path = propertyPath(side === "self" ? base : `${base}.prototype`, key);
    walk.addSlots(node, place, optional, () => [
      { place, link: walk.link(value, { capturedBy: "", ...node.reach, path }) },
    ]);
  }
}

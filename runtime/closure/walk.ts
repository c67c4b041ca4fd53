// Decides how each value travels, and gives it a node if it has an identity.
import { EventEmitter } from "node:events";
import { RddcError } from "../errors.js";
import { findVariables, type CaptureUse } from "./cells.js";
import { classOf } from "./classes.js";
import { enclosureOf, positionsIn, type Enclosure, type Position } from "./enclosures.js";
import { DataOwners, expandData } from "./expand-data.js";
import { expandFunction, expandLike, expandObject, expandRecipe, expandSetUp, isGivenByProperties } from "./expand.js";
import { linksOf, type Place, type Slot, type Spec } from "./format.js";
import { findLibrarySymbol, findLibraryValue, knownLibraryValue } from "./libraries.js";
import { descriptionOf, provenanceOf } from "./lift.js";
import {
  cannotTravel,
  classesFor,
  constant,
  describeReach,
  type GraphLink,
  type GraphNode,
  type Lessons,
  type Reach,
} from "./nodes.js";
import { isObject, primitiveOf } from "./properties.js";
import {
  configuringLine,
  findOwner,
  isDerived,
  isForeign,
  isRebuildable,
  isResource,
  pathOf,
  recipeOf,
  scalarFields,
  type Recipe,
} from "./rebuild.js";
import { registrationOf, Registration } from "./registrations.js";
import { likenessOf } from "./scalars.js";
import { setUpStepsOf } from "./set-up.js";
import { describeStandardObject } from "./standard-objects.js";
import { TO_HANDLE, type Handled, type Snapshot } from "./types.js";

export interface WalkOptions {
  /** Starts the message of an error. */
  readonly prefix: string;
  /** Typed arrays are to be views of the snapshot's bytes. */
  readonly shared: boolean;
  /** Collects what the links name by id. */
  readonly named: Map<number, { readonly snapshot: Snapshot; readonly owner?: object }>;
  importLater(load: () => Promise<unknown>, key: string): Snapshot;
}

/** A string this long gets a node, so that it is sent once however many closures hold it. */
const LONG_STRING = 1 << 16;
/** A loop that keeps some of each round's data would otherwise carry every round's snapshot along. */
const MAX_ENTERED = 16;
const PER_EXECUTOR = "Make it on the workers instead, with sc.perExecutor(() => ...).";

export class Walk {
  readonly nodes: GraphNode[] = [];
  readonly failures = new Map<GraphNode, RddcError>();
  readonly narrowed = new Set<object>();
  /** Data nodes that hold the same object, in both directions. */
  readonly overlaps = new Map<GraphNode, Set<GraphNode>>();
  readonly owners = new DataOwners();
  readonly captures: (CaptureUse & { readonly node: GraphNode })[] = [];
  readonly enclosed = new Map<Enclosure, GraphNode>();
  readonly #positions = new Map<Enclosure, ReadonlyMap<unknown, Position>>();
  readonly #links = new Map<unknown, GraphLink>();
  readonly #listeners = new Set<unknown>();
  readonly #pending: [GraphNode, (node: GraphNode) => void][] = [];

  constructor(
    readonly lessons: Lessons,
    readonly options: WalkOptions,
  ) {}

  run(value: unknown, reach: Reach): GraphLink {
    const root = this.link(value, reach);
    this.#expandPending();
    this.#shareVariables();
    this.#expandPending();
    return root;
  }

  link(value: unknown, reach: Reach): GraphLink {
    if (typeof value === "symbol") return this.#linkSymbol(value, reach);
    if (!isObject(value) && !(typeof value === "string" && value.length >= LONG_STRING)) return constant(value);
    const known = this.#links.get(value);
    if (known) return known;
    if (this.lessons.failures.has(value)) throw this.lessons.failures.get(value)!;
    const special =
      isObject(value) && (this.linkUnlessData(value, () => reach, true) ?? this.linkEnclosed(value, reach));
    if (special) return special;
    const values = this.lessons.groups.get(value) ?? [value];
    this.#add(values, reach, { kind: "data", classes: [] }, (node) => expandData(this, node));
    return this.#links.get(value)!;
  }

  /** Undefined for what the codec is to copy. Every object in a capture passes here, so the common case is short. */
  linkUnlessData(value: object, reach: () => Reach, direct: boolean): GraphLink | undefined {
    const provenance = typeof value === "function" ? provenanceOf(value) : undefined;
    if (provenance) return this.#linkOnce(value, reach, (node) => expandFunction(this, node, provenance));
    const library = knownLibraryValue(value);
    if (library) return { kind: "library", ...library };
    if (value === process.env) return { kind: "library", source: undefined, path: ["process", "env"] };
    const handle = TO_HANDLE in value ? this.#linkHandle(value as Handled, reach(), direct) : undefined;
    if (handle) return handle;
    if (value instanceof EventEmitter) this.#noteListeners(value);
    if (value instanceof Registration)
      return this.#linkOnce(value, reach, (node) => this.#expandRegistration(node, value));
    if (isGivenByProperties(value)) return this.#linkOnce(value, reach, (node) => expandObject(this, node));
    const foreign = isForeign(value);
    const found = foreign && !isResource(value) && findLibraryValue(value);
    if (found) return { kind: "library", ...found };
    const state = foreign && describeStandardObject(value);
    if (state) return this.#linkOnce(value, reach, (node) => (node.spec = { kind: "standard", state }));
    const recipe = recipeOf(value);
    const likeness =
      foreign && (!recipe || recipe.part !== undefined || isDerived(recipe)) && likenessOf(value, scalarFields(value));
    if (likeness && isRebuildable(likeness.model))
      return this.#linkOnce(value, reach, (node) => expandLike(this, node, likeness));
    if (recipe) return this.#linkRebuilt(value, recipe, reach);
    return foreign ? this.#linkForeign(value, reach) : undefined;
  }

  /** Data as a part of an earlier snapshot. From `within` one, only older ones count, so that their links make no cycle. */
  linkEnclosed(value: object, reach: Reach, within?: Enclosure): GraphLink | undefined {
    const enclosure = reach.capturedBy === undefined || this.options.shared ? undefined : enclosureOf(value);
    if (!enclosure || (within && enclosure.serial >= within.serial)) return undefined;
    const { values } = enclosure;
    const item = values.indexOf(value);
    const position = item < 0 ? this.#positionsIn(enclosure)?.get(value) : { item, path: [] };
    if (!position) return undefined;
    if (!this.enclosed.has(enclosure)) {
      const node = this.#add(values, reach, { kind: "data", classes: [] }, (each) => expandData(this, each));
      this.enclosed.set((node.enclosure = enclosure), node);
    }
    return {
      kind: "node",
      node: this.enclosed.get(enclosure)!,
      ...(values.length > 1 && { item: position.item }),
      ...(position.path.length > 0 && { path: position.path }),
    };
  }

  /** What data that holds an instance needs in order to be decoded. */
  linkClass(prototype: object, reach: Reach): GraphLink | undefined {
    const named = classOf(prototype);
    if (!named) return undefined;
    if (!classesFor(reach).byPrototype(prototype)) {
      const problem = `is an instance of ${(named.type as { name: string }).name}, whose #private members cannot be copied.`;
      throw cannotTravel(reach, `${problem} Say how with sc.registerClass(), or use TypeScript's private.`);
    }
    return this.link(registrationOf(prototype) ?? named.type, reach);
  }

  /** Adds the slots that `make` gives; for an optional one that cannot travel, a slot that says why. */
  addSlots(node: GraphNode, place: Place, optional: boolean, make: () => Slot<GraphNode>[]): void {
    try {
      for (const slot of make()) node.slots.push(optional ? { ...slot, optional } : slot);
    } catch (error) {
      if (!optional || !(error instanceof RddcError)) throw error;
      node.slots.push({ place, link: this.#absent(error) });
    }
  }

  reachesWhole(value: object): boolean {
    return this.#links.has(value) || this.owners.has(value);
  }

  noteOverlap(a: GraphNode, b: GraphNode): void {
    this.overlaps.set(a, (this.overlaps.get(a) ?? new Set()).add(b));
    this.overlaps.set(b, (this.overlaps.get(b) ?? new Set()).add(a));
  }

  #positionsIn(enclosure: Enclosure): ReadonlyMap<unknown, Position> | undefined {
    if (!this.#positions.has(enclosure) && this.#positions.size < MAX_ENTERED)
      this.#positions.set(enclosure, positionsIn(enclosure));
    return this.#positions.get(enclosure);
  }

  #noteListeners(emitter: EventEmitter): void {
    for (const event of EventEmitter.prototype.eventNames.call(emitter))
      for (const listener of EventEmitter.prototype.rawListeners.call(emitter, event)) this.#listeners.add(listener);
  }

  #absent({ code, message }: RddcError): GraphLink {
    return { kind: "absent", code, message: this.options.prefix + message };
  }

  #linkOnce(value: unknown, reach: () => Reach, expand: (node: GraphNode) => void): GraphLink {
    if (this.lessons.failures.has(value)) throw this.lessons.failures.get(value)!;
    if (!this.#links.has(value)) this.#add([value], reach(), { kind: "object" }, expand);
    return this.#links.get(value)!;
  }

  #add(values: readonly unknown[], reach: Reach, spec: Spec, expand: (node: GraphNode) => void): GraphNode {
    const node: GraphNode = { values, reach, spec, inputs: [], slots: [], blobs: [] };
    values.forEach((value, item) => {
      this.#links.set(value, values.length > 1 ? { kind: "node", node, item } : { kind: "node", node });
    });
    this.nodes.push(node);
    this.#pending.push([node, expand]);
    return node;
  }

  #expandPending(): void {
    // The list grows on the way.
    for (const [node, expand] of this.#pending) {
      try {
        expand(node);
        this.#addSetUp(node);
      } catch (error) {
        if (!(error instanceof RddcError)) throw error;
        this.failures.set(node, error);
      }
    }
    this.#pending.length = 0;
  }

  #addSetUp(node: GraphNode): void {
    if (node.spec.kind === "set-up") return;
    const reach = (): Reach => ({ path: "the statement that configures its package" });
    for (const step of new Set(linksOf(node).flatMap((link) => (link.kind === "library" ? setUpStepsOf(link) : [])))) {
      const link: GraphLink =
        "description" in step
          ? this.#linkOnce(step, reach, (each) => expandSetUp(this, each, step.description))
          : { kind: "library", ...step };
      node.slots.push({ place: { kind: "prerequisite" }, link });
    }
  }

  #linkSymbol(symbol: symbol, reach: Reach): GraphLink {
    const key = Symbol.keyFor(symbol);
    if (key !== undefined) return { kind: "registered-symbol", key };
    const { description } = symbol;
    const path = description?.split(".") ?? [];
    if (path.length === 2 && Reflect.get(Symbol, path[1]) === symbol)
      return { kind: "library", source: undefined, path };
    const library = findLibrarySymbol(symbol);
    if (library) return { kind: "library", ...library };
    return this.#linkOnce(
      symbol,
      () => reach,
      (node) => (node.spec = { kind: "symbol", description }),
    );
  }

  /** An RDD or a Context refuses. As a field of something that is sent whole, it is wrong only if a task uses it. */
  #linkHandle(value: Handled, reach: Reach, direct: boolean): GraphLink | undefined {
    try {
      const handle = value[TO_HANDLE](describeReach(reach));
      if (!handle) return undefined;
      const { type, id, snapshot } = handle;
      if (snapshot) this.options.named.set(snapshot.id, { snapshot, owner: value });
      return { kind: "handle", handle: { type, id, snapshot: snapshot?.id } };
    } catch (error) {
      if (direct || reach.capturedBy === undefined || !(error instanceof RddcError)) throw error;
      return this.#absent(error);
    }
  }

  #linkRebuilt(value: object, recipe: Recipe, reach: () => Reach): GraphLink {
    const line = configuringLine(recipe);
    if (line !== undefined) {
      const problem = `comes from a library, and the driver changed it on line ${line}, so a worker cannot make its like.`;
      throw cannotTravel(reach(), `${problem} ${PER_EXECUTOR}`);
    }
    const { part, description } = recipe;
    const link = this.#linkOnce(part?.whole ?? value, reach, (node) => expandRecipe(this, node, description));
    return part && link.kind === "node"
      ? { ...link, path: pathOf(part), expected: { name: reach().path, primitive: primitiveOf(value) } }
      : link;
  }

  #linkForeign(value: object, reach: () => Reach): GraphLink | undefined {
    const kind = typeof value === "function" ? "a function" : `a ${value.constructor?.name || "library's object"}`;
    if (isResource(value)) throw cannotTravel(reach(), `is ${kind}, which cannot leave the driver. ${advice(value)}`);
    const part = findOwner(value);
    if (part) {
      return this.#linkOnce(value, reach, (node) => {
        node.spec = { kind: "part", path: part.path };
        node.inputs.push(this.link(part.owner, node.reach));
      });
    }
    // The codec knows more types than are listed here, and has its own words for the rest.
    if (typeof value !== "function") return undefined;
    if (this.#listeners.has(value)) {
      const problem =
        "is a listener on the driver, so a task cannot emit its event. Report with an accumulator instead.";
      return this.#absent(cannotTravel(reach(), problem));
    }
    throw new RddcError(
      "uncompiled-closure",
      `${describeReach(reach())} is a function that rddc did not compile. Run the program with "rddc run", with ` +
        `"node --import rddc/register", or through one of rddc's bundler plugins. If a library made the function, ` +
        `keep it in a const of its own, or make it on the workers with sc.perExecutor(() => ...).`,
    );
  }

  #expandRegistration(node: GraphNode, { named }: Registration): void {
    node.spec = { kind: "registration", className: named.name };
    node.inputs.push(this.link(named.type, { path: "the class" }), this.link(named.codec, { path: "codec" }));
  }

  /** Points each capture of a variable that a task may assign at that variable's one cell. */
  #shareVariables(): void {
    findVariables(this.captures).forEach((variable, position) => {
      const { node, index, capture } = this.captures[position];
      if (!variable) return;
      const place: Place = { kind: "capture", index, name: capture.name, path: [] };
      const others = node.slots.filter((slot) => slot.place.kind !== "capture" || slot.place.index !== index);
      node.slots.splice(0, Infinity, ...others);
      const reach = { path: capture.name, capturedBy: "" };
      const expand = (cell: GraphNode): void => {
        cell.spec = { kind: "cell" };
        cell.slots.push({ place: { ...place, index: 0 }, link: this.link(variable.capture.get!(), reach) });
      };
      const optional = descriptionOf(node.values[0])?.isClass === true;
      if (this.lessons.failures.has(variable) && !optional)
        this.failures.set(node, this.lessons.failures.get(variable)!);
      else this.addSlots(node, place, optional, () => [{ place, link: this.#linkOnce(variable, () => reach, expand) }]);
    });
  }
}

function advice(resource: object): string {
  return "then" in resource ? "Await it first." : PER_EXECUTOR;
}

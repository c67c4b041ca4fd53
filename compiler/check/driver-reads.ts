// Whether the driver ever looks at state that a task changes: that tells a lost result from a memo table.
import { ts } from "ts-morph";
import { shipmentAt } from "../find/shipments.js";
import { methodName } from "./analysis.js";
import { builtinCalled, changesReceiver } from "./builtins.js";
import { DriverCode } from "./driver-code.js";
import { resolveCallee } from "./flow/calls.js";
import type { Write } from "./flow/effects.js";
import { evaluateOnDriver } from "./flow/evaluate.js";
import type { Flow } from "./flow/frames.js";
import { storesInto } from "./flow/literals.js";
import { functionsIn } from "./flow/values.js";
import { remember } from "./memo.js";
import { memoiserOf } from "./memoisers.js";
import { isInProject } from "./names.js";
import { compressesPath } from "./path-compression.js";
import { Scratch } from "./scratch.js";
import {
  accessOn,
  ANY_KEY,
  argumentOf,
  callOf,
  constructorOf,
  contains,
  isAssignment,
  isDiscarded,
  isThis,
  isUpdate,
  keyOfAccess,
  keyOfBinding,
  keysMayMatch,
  parametersOf,
  qualified,
  receiverOf,
  scopeOf,
  splitAccess,
  thisUses,
  wrapped,
  writerOf,
} from "./syntax.js";

type Path = readonly string[];

/** Longer paths are cut: what is beyond is taken to be read along with its holder. */
const MAX_PATH = 6;

export class DriverReads {
  private readonly driverCode: DriverCode;
  private readonly scratch: Scratch;
  private readonly answers = new Map<ts.Node, Map<string, ts.Node | undefined>>();

  constructor(
    private readonly flow: Flow,
    writes: readonly Write[],
  ) {
    this.driverCode = new DriverCode(flow);
    this.scratch = new Scratch(writes, flow, this.driverCode.runInTasks);
  }

  /** A place where the driver would expect to see `write`, under this name or another. */
  find(write: Write): ts.Node | undefined {
    const { flow, driverCode } = this;
    const { holder, path } = write.origin;
    const search = (counts: (use: ts.Node) => boolean): ts.Node | undefined =>
      new Search(flow, counts).from(holder, path);
    const byPath = remember(this.answers, holder, () => new Map<string, ts.Node | undefined>());
    const read = remember(byPath, path.join(), () => search((use) => driverCode.includes(use)));
    if (!read || compressesPath(write.node)) return undefined;

    // A helper that tasks share with the driver reports their writes only if they can change what it gives.
    const isInHelper = (use: ts.Node): boolean => driverCode.runInTasks.has(scopeOf(use));
    const memoiser = memoiserOf(write.node);
    if (!memoiser && !isInHelper(read)) return read;
    const { shipment } = write.frame;
    const reporting = driverCode.without({
      functions: this.scratch.resettersOf(write.origin),
      before: shipment && !issuesNumbers(write.node) ? methodName(shipment.call) : undefined,
    });
    return search(
      (use) => !(memoiser && contains(memoiser, use)) && (isInHelper(use) ? reporting : driverCode).includes(use),
    );
  }
}

/** `id = next++`: every task would hand out the same numbers, whenever the driver has taken its own. */
function issuesNumbers(write: ts.Node): boolean {
  return isUpdate(write) && !isDiscarded(write) && !ts.isElementAccessExpression(wrapped(write).parent);
}

/** Walks from a name to the other names of the same object, until one is read. */
class Search {
  private readonly queue: (() => ts.Node | undefined)[] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();

  constructor(
    private readonly flow: Flow,
    /** Whether a read at this place matters. */
    private readonly counts: (use: ts.Node) => boolean,
  ) {}

  from(holder: ts.Node, path: Path): ts.Node | undefined {
    if (ts.isExpression(holder)) this.source(holder, path);
    else this.holder(holder as ts.Declaration, path);
    for (const step of this.queue) {
      const read = step();
      if (read) return read;
    }
    return undefined;
  }

  private schedule(node: ts.Node, direction: string, path: Path, step: (path: Path) => ts.Node | undefined): void {
    const short = path.slice(0, MAX_PATH);
    const visits = remember(this.seen, node, () => new Set());
    if (visits.size < visits.add(`${direction} ${short.join()}`).size) this.queue.push(() => step(short));
  }

  /** A variable or field that holds the state: follows both its uses and where it got the object from. */
  private holder(declaration: ts.Declaration, path: Path): void {
    this.alias(declaration, path);
    // A task that assigns to the variable itself changes nothing that another name shares.
    if (path.length > 0) this.schedule(declaration, "back", path, (short) => this.sourcesOf(declaration, short));
  }

  /** Gives a parameter whose callers are unknown: the object is theirs, and they are taken to read it. */
  private sourcesOf(declaration: ts.Node, path: Path): ts.Node | undefined {
    if (ts.isBindingElement(declaration)) {
      return this.sourcesOf(declaration.parent.parent, [keyOfBinding(declaration), ...path]);
    } else if (ts.isParameter(declaration)) {
      const index = parametersOf(declaration.parent).indexOf(declaration);
      const iterated = argumentOf(declaration.parent)?.call;
      const calls = this.flow.names.callsOf(scopeOf(declaration));
      if (calls.length === 0 && !iterated) return declaration;
      for (const call of calls) this.source(call.arguments?.[index], path);
      if (iterated && ts.isCallExpression(iterated)) this.source(receiverOf(iterated), [ANY_KEY, ...path]);
    } else if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent)) {
      this.source(declaration.parent.parent.expression, [ANY_KEY, ...path]);
    } else if (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration)) {
      this.source(declaration.initializer, path);
    }
    return undefined;
  }

  /** An expression whose value holds the state at `path`. */
  private source(expression: ts.Expression | undefined, path: Path): void {
    if (!expression) return;
    const { root, path: prefix } = splitAccess(expression);
    const whole = [...prefix, ...path];
    const variable = this.flow.names.variableAt(root);
    if (variable) return this.holder(variable, whole);
    if (isThis(root)) return this.field(root, whole);
    if (ts.isCallExpression(root) && builtinCalled(root, this.flow.checker) === "Map.get") {
      return this.source(receiverOf(root), [ANY_KEY, ...whole]);
    }
    const [key = ANY_KEY, ...rest] = whole;
    for (const store of storesInto(root, this.flow)) if (keysMayMatch(store.key, key)) this.source(store.stored, rest);
    if (ts.isArrayLiteralExpression(root)) for (const element of root.elements) this.source(element, rest);
    if (ts.isNewExpression(root)) for (const argument of root.arguments ?? []) this.source(argument, rest);
    if (!ts.isObjectLiteralExpression(root)) return;
    for (const member of root.properties) {
      if (!member.name || !keysMayMatch(member.name.getText(), key)) continue;
      if (ts.isShorthandPropertyAssignment(member)) this.source(member.name, rest);
      else if (ts.isPropertyAssignment(member)) this.source(member.initializer, rest);
    }
  }

  /** The field may be a subclass's. */
  private field(self: ts.Expression, [key, ...rest]: Path): void {
    const instances = evaluateOnDriver(self, this.flow).flatMap(({ site }) => site?.node ?? []);
    for (const instance of [self, ...instances]) {
      const field = this.flow.checker
        .getTypeAtLocation(instance)
        .getProperties()
        .find(({ name }) => name === key);
      if (field?.valueDeclaration) this.holder(field.valueDeclaration, rest);
    }
  }

  /** A name or pattern that receives the object. */
  private alias(declaration: ts.NamedDeclaration, path: Path): void {
    const { name } = declaration;
    if (!name || !(ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
      this.schedule(declaration, "on", path, (short) =>
        this.follow(this.flow.names.usesOf(declaration).map(qualified), short),
      );
      return;
    }
    for (const element of [...name.elements].filter(ts.isBindingElement)) {
      if (element.dotDotDotToken) this.alias(element, path);
      else if (keysMayMatch(keyOfBinding(element), path[0] ?? ANY_KEY)) this.alias(element, path.slice(1));
    }
  }

  private follow(uses: readonly ts.Node[], path: Path): ts.Node | undefined {
    return uses.find((use) => this.counts(use) && this.isRead(use, path));
  }

  /** Whether the driver reads the state at `path` in what `use` gives, here and now. */
  private isRead(use: ts.Node, path: Path): boolean {
    const writer = writerOf(use);
    if (writer) return !isDiscarded(writer) && !(isAssignment(writer) && writer.operatorToken.getText() === "=");
    const access = accessOn(use);
    const call = access && callOf(access);
    if (call) return this.isReadByMethod(call, path);
    if (access) return this.isReadThrough(access, path);
    const parent = wrapped(use).parent;
    if (path.length > 0 && ts.isVariableDeclaration(parent)) {
      this.alias(parent, path);
      return false;
    }
    const argument = argumentOf(use);
    return !argument || path.length === 0 || this.isReadByCallee(argument.call, argument.index, path);
  }

  private isReadThrough(access: ts.PropertyAccessExpression | ts.ElementAccessExpression, path: Path): boolean {
    const member = ts.isPropertyAccessExpression(access) ? this.flow.names.declarationOf(access.name) : undefined;
    if (member && ts.isGetAccessor(member) && member.body && !writerOf(access)) return this.enter([member], path);
    // A library's property, such as a URL's `href`, may be made from any of the others.
    if (member && !isInProject(member) && !writerOf(access)) return true;
    return keysMayMatch(keyOfAccess(access), path[0] ?? ANY_KEY) && this.isRead(access, path.slice(1));
  }

  private isReadByMethod(call: ts.CallExpression, path: Path): boolean {
    const { functions, builtin } = resolveCallee(call, this.flow.open(scopeOf(call)));
    if (functions.length > 0)
      return this.enter(
        functionsIn(functions).map((site) => site.node),
        path,
      );
    if (builtin === "Function.bind") return false;
    return !(builtin && changesReceiver(builtin) && isDiscarded(call));
  }

  private enter(methods: readonly ts.Node[], path: Path): false {
    for (const method of methods) this.schedule(method, "this", path, (short) => this.follow(thisUses(method), short));
    return false;
  }

  private isReadByCallee(call: ts.CallExpression | ts.NewExpression, index: number, path: Path): boolean {
    const { flow } = this;
    if (ts.isNewExpression(call)) {
      const type = flow.names.variableAt(call.expression);
      const constructor = type && ts.isClassLike(type) ? constructorOf(type) : undefined;
      return this.pass(constructor ? [constructor] : [], index, path);
    }
    const { functions, builtin } = resolveCallee(call, flow.open(scopeOf(call)));
    if (
      builtin === "Function.bind" ||
      shipmentAt(call, flow.checker)?.shipped.some(
        (each) => each.role !== "data" && each.node === call.arguments[index],
      )
    ) {
      return false;
    }
    return this.pass(
      functionsIn(functions).map((site) => site.node),
      index,
      path,
    );
  }

  /** Follows an argument into the project's functions. Any other function is taken to read it. */
  private pass(callees: readonly ts.SignatureDeclaration[], index: number, path: Path): boolean {
    const parameters = callees.flatMap((callee) => parametersOf(callee)[index] ?? []);
    if (parameters.length === 0 || parameters.some((parameter) => parameter.dotDotDotToken)) return true;
    for (const parameter of parameters) this.alias(parameter, path);
    return false;
  }
}

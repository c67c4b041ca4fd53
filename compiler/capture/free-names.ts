// Finds all that a unit takes from around it, and what must be rewritten for it to stand alone.
import { ts } from "ts-morph";
import { isProcessModule } from "./libraries.js";
import { usesAt } from "./paths.js";
import { isRequireCall } from "./requires.js";
import { isReference, type Binding } from "./scopes.js";
import {
  accessOn,
  contains,
  dynamicImportOf,
  enclosing,
  hasPrivateFields,
  innermost,
  isCalled,
  isStatic,
  outermost,
  receiverScopeOf,
  staticKey,
  writeOf,
  type Access,
} from "./syntax.js";
import type { Capture, FreeNames, ModuleFacts, Rewrite } from "./types.js";

const MODULE_PATHS = new Set(["__dirname", "__filename"]);
const MODULE_OBJECTS = new Set(["module", "exports"]);
const GLOBAL_OBJECTS = new Set(["globalThis", "global"]);
const MODULE_NAMES = new Set([...MODULE_PATHS, ...MODULE_OBJECTS, "require", "arguments"]);
const MAX_OPERAND_NAME = 40;
const WHOLE_META = "({ url: import.meta.url, dirname: import.meta.dirname, filename: import.meta.filename })";

export function freeNamesOf(
  unit: ts.Node,
  facts: ModuleFacts,
  operands: ReadonlySet<ts.Node> = new Set(),
): FreeNames & { readonly bindings: ReadonlySet<Binding> } {
  const finder = new Finder(unit, facts, operands);
  const { bindings, rewrites, usesThis, privateMethods, refusal } = finder;
  return { captures: [...finder.captures.values()], bindings, rewrites, usesThis, privateMethods, refusal };
}

export function privateMethodName(prefix: string, name: ts.Node): string {
  return `${prefix}_${name.getText().slice(1)}`;
}

class Finder {
  readonly captures = new Map<string, Capture>();
  readonly bindings = new Set<Binding>();
  readonly rewrites: Rewrite[] = [];
  readonly privateMethods: ts.MethodDeclaration[] = [];
  usesThis = false;
  refusal: string | undefined;
  /** The unit, or one of its private methods. */
  #root: ts.Node;
  #early = false;
  /** The outermost operand around the node that is being visited. */
  #operand: Capture | undefined;

  constructor(
    private readonly unit: ts.Node,
    private readonly facts: ModuleFacts,
    private readonly operands: ReadonlySet<ts.Node>,
  ) {
    this.#root = unit;
    if (ts.isClassLike(unit)) this.#visitClass(unit);
    else if (ts.isFunctionLike(unit)) this.#visitFunction(unit);
    else this.#visit(unit);
    // The list grows on the way.
    for (const method of this.privateMethods) this.#visitFunction((this.#root = method));
  }

  #visitFunction(fn: ts.SignatureDeclaration): void {
    ts.forEachChild(fn, (child) => void (child === fn.name || this.#visit(child)));
  }

  /** The parent and the static fields are the driver's values. What made them does not run again. */
  #visitClass(type: ts.ClassLikeDeclaration): void {
    const { prefix } = this.facts;
    const parent = type.heritageClauses?.[0].types[0];
    if (parent) this.#replace(parent, `${prefix}Parent`);
    for (const member of type.members) {
      if (ts.isPropertyDeclaration(member) && isStatic(member) && ts.isPrivateIdentifier(member.name)) {
        const field = `this.${member.name.text}`;
        const { variable } = this.#captureExpression(field, field, undefined);
        this.#replace(
          member,
          `static get ${member.name.text}() { return ${variable}; } static set ${member.name.text}(value) { ${variable} = value; }`,
        );
      } else if (ts.isClassStaticBlockDeclaration(member) || (ts.isPropertyDeclaration(member) && isStatic(member))) {
        this.#replace(member, "");
      } else {
        ts.forEachChild(member, (child) => {
          this.#early = ts.isComputedPropertyName(child);
          this.#visit(child);
        });
      }
    }
  }

  #visit(node: ts.Node): void {
    const outer = this.#operand;
    if (this.operands.has(node)) this.#visitOperand(node);
    if (!this.#capturesAllOf(node)) ts.forEachChild(node, (child) => this.#visit(child));
    this.#operand = outer;
  }

  #visitOperand(node: ts.Node): void {
    const text = node.getText().replace(/\s+/g, " ").slice(0, MAX_OPERAND_NAME);
    // Two operands of one text may have two values, and a later mention may go by the text alone.
    const capture = this.#capture(
      `${text} (operand ${this.captures.size})`,
      undefined,
      { kind: "operand", node },
      undefined,
    );
    this.rewrites.push({ kind: "operand", node, capture });
    this.#operand ??= capture;
  }

  #capturesAllOf(node: ts.Node): boolean {
    if (ts.isIdentifier(node)) return isReference(node) && this.#visitReference(node);
    if (ts.isPrivateIdentifier(node) && !this.#declaresPrivate(node)) this.#refusePrivate(node);
    if (ts.isPrivateIdentifier(node)) return this.#visitPrivateName(node);
    if (ts.isPropertyAccessExpression(node)) return this.#visitAccess(node);
    if (ts.isElementAccessExpression(node)) return this.#visitGlobal(node);
    if (ts.isMetaProperty(node)) return this.#visitMeta(node);
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      if (this.#takesReceiver(node)) this.#replace(node, this.#captureThis(node));
      else this.usesThis ||= receiverScopeOf(node) === this.unit;
    }
    if (
      node.kind === ts.SyntaxKind.SuperKeyword &&
      (this.#takesReceiver(node) || receiverScopeOf(node) === this.unit)
    ) {
      this.refusal = "uses super in a way that works only in its own place. Move that part into a method of a class.";
    }
    return isRequireCall(node, this.facts.scopes)
      ? this.#visitRequire(node, node.arguments[0].text)
      : this.#visitImport(node);
  }

  #visitRequire(node: ts.Node, specifier: string): true {
    const { libraries, prefix } = this.facts;
    const source: Capture["source"] = this.facts.isProjectImport(specifier)
      ? { kind: "expression", text: libraries.requireText(specifier, prefix) }
      : { kind: "library", index: libraries.useRequired(specifier) };
    return this.#replace(node, this.#capture(node.getText(), undefined, source, node).variable);
  }

  #visitImport(node: ts.Node): boolean {
    const specifier = dynamicImportOf(node);
    if (!specifier) return false;
    if (!this.facts.isProjectImport(specifier.text)) {
      this.rewrites.push({ kind: "specifier", node: specifier });
      return false;
    }
    const { variable } = this.#capture(
      `import(${specifier.getText()})`,
      undefined,
      { kind: "import", text: node.getText() },
      undefined,
    );
    return this.#replace(node, `${variable}()`);
  }

  #visitReference(node: ts.Identifier): boolean {
    const { scopes, libraries } = this.facts;
    const binding = scopes.bindingOf(node);
    const name = node.text;
    if (!binding) {
      if (name === "arguments" && this.#takesReceiver(node) && receiverScopeOf(node) !== this.#root) {
        this.#replace(node, this.#captureExpression(name, "[...arguments]", node).variable);
      } else if (
        (this.facts.isCommonJs && MODULE_OBJECTS.has(name)) ||
        (MODULE_PATHS.has(name) && !ts.isTypeOfExpression(node.parent))
      ) {
        this.#capture(name, name, { kind: "expression", text: name }, node);
      } else if (isProgramsGlobal(name, node)) {
        const value = this.#captureGlobal(name, ts.isTypeOfExpression(node.parent) ? `globalThis.${name}` : name);
        this.#replace(node, ts.isShorthandPropertyAssignment(node.parent) ? `${name}: ${value}` : value);
      }
    } else if (!contains(this.#root, binding.scope)) {
      if (this.#root !== this.unit && scopes.lookUp(name, this.unit) !== binding) {
        this.refusal = `calls a #private method that uses ${name}, and a variable of the same name hides that. Rename one of them.`;
      }
      const index = libraries.use(binding);
      this.bindings.add(binding);
      this.#capture(
        name,
        name,
        index === undefined ? { kind: "expression", text: name } : { kind: "library", index },
        node,
      );
    }
    return true;
  }

  #visitAccess(node: ts.PropertyAccessExpression): boolean {
    const object = innermost(node.expression);
    const text = `${object.getText()}.${node.name.text}`;
    if (object.kind === ts.SyntaxKind.SuperKeyword && this.#takesReceiver(object) && !writeOf(node)) {
      const { variable } = this.#captureExpression(text, text, undefined);
      return this.#replace(node, isCalled(node) ? `${variable}.bind(${this.#captureThis(undefined)})` : variable);
    }
    if (this.#visitGlobal(node)) return true;
    // A worker has arguments of its own.
    if (text === "process.argv" && this.#isProcess(object) && !writeOf(node)) {
      return this.#replace(node, this.#captureExpression(text, text, undefined).variable);
    }
    if (!ts.isPrivateIdentifier(node.name) || this.#declaresPrivate(node.name)) return false;
    const isThis = object.kind === ts.SyntaxKind.ThisKeyword && this.#takesReceiver(object);
    const binding = this.facts.scopes.bindingOf(object);
    if (!isThis && (!binding || contains(this.#root, binding.scope))) return false;
    const member = privateMemberOf(node.name);
    if (member && ts.isAccessor(member) && writeOf(node)) return false;
    if (!member || !ts.isMethodDeclaration(member))
      return this.#replace(node, this.#captureExpression(text, text, node).variable);
    if (!isCalled(node) || !(isThis || (isStatic(member) && !/\bthis\b/.test(member.getText())))) return false;
    if (!this.privateMethods.includes(member)) this.privateMethods.push(member);
    return this.#replace(node, privateMethodName(this.facts.prefix, node.name));
  }

  /** A copy of an instance is not made by the constructor, so it could not call a #private method under that name. */
  #visitPrivateName(name: ts.PrivateIdentifier): boolean {
    const member = privateMemberOf(name);
    if (member?.parent !== this.unit || isStatic(member) || hasPrivateFields(this.unit as ts.ClassLikeDeclaration))
      return false;
    const renamed = `${privateMethodName(this.facts.prefix, name)}_${member.pos}`;
    return this.#replace(name, ts.isBinaryExpression(name.parent) ? JSON.stringify(renamed) : renamed);
  }

  #visitGlobal(node: Access): boolean {
    const object = innermost(node.expression);
    if (!ts.isIdentifier(object) || !GLOBAL_OBJECTS.has(object.text) || this.facts.scopes.bindingOf(object))
      return false;
    const name = staticKey(node);
    if (name !== undefined)
      return (
        isProgramsGlobal(name, node) &&
        this.#replace(node, this.#captureGlobal(name, `globalThis[${JSON.stringify(name)}]`))
      );
    // A key that is a constant of the code around the unit can be looked up on the driver.
    const key = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
    const binding = key && this.facts.scopes.bindingOf(key);
    if (!binding || contains(this.#root, binding.scope) || !this.#isConstant(key) || writeOf(node)) return false;
    const text = `globalThis[${key.getText()}]`;
    const { variable } = this.#captureExpression(text, text, undefined);
    this.#visit(key);
    return this.#replace(node, `(${key.getText()} in globalThis ? ${text} : ${variable})`);
  }

  #isProcess(node: ts.Node): boolean {
    const binding = this.facts.scopes.bindingOf(node);
    return (
      !binding || (binding.scope === this.facts.file && isProcessModule(this.facts.libraries.specifierOf(binding)))
    );
  }

  #visitMeta(node: ts.MetaProperty): boolean {
    if (node.keywordToken === ts.SyntaxKind.NewKeyword) {
      return (
        this.#takesReceiver(node) &&
        this.#replace(node, this.#captureExpression("new.target", "new.target", node).variable)
      );
    }
    const access = accessOn(node);
    if (access && isCalled(access)) return true;
    const [name, text] = access ? ["import.meta", "import.meta"] : ["all of import.meta", WHOLE_META];
    return this.#replace(node, this.#captureExpression(name, text, node).variable);
  }

  /** Whether `this` at `node` is that of the code around the unit. */
  #takesReceiver(node: ts.Node): boolean {
    const scope = receiverScopeOf(node);
    return !contains(this.#root, scope) || (scope === this.#root && scope !== this.unit);
  }

  #declaresPrivate(name: ts.PrivateIdentifier): boolean {
    const member = privateMemberOf(name);
    return member !== undefined && contains(this.#root, member.parent);
  }

  #refusePrivate(name: ts.PrivateIdentifier): void {
    this.refusal =
      `uses ${name.text} of another object, and a #private name cannot be used away from its class. ` +
      "Read it in a method, or use TypeScript's private.";
  }

  /** What stands for a global that the program added: the driver's, or else the worker's `own`. */
  #captureGlobal(name: string, own: string): string {
    const text = /^[A-Za-z_$][\w$]*$/.test(name) ? `globalThis.${name}` : `globalThis[${JSON.stringify(name)}]`;
    const { variable } = this.#captureExpression(text, text, undefined);
    return `(${variable} === undefined ? ${own} : ${variable})`;
  }

  #captureThis(mention: ts.Node | undefined): string {
    return this.#capture("this", `${this.facts.prefix}This`, { kind: "expression", text: "this" }, mention).variable;
  }

  #captureExpression(name: string, text: string, mention: ts.Node | undefined): Capture {
    return this.#capture(name, undefined, { kind: "expression", text }, mention);
  }

  /** Without a `mention`, all of the value is needed. */
  #capture(
    name: string,
    variable: string | undefined,
    source: Capture["source"],
    mention: ts.Node | undefined,
  ): Capture {
    variable ??= `${this.facts.prefix}${this.captures.size}`;
    const capture = this.captures.get(name) ?? {
      name,
      variable,
      source,
      reads: [],
      calls: [],
      assigned: false,
      early: false,
      deferred: true,
      operands: new Set<Capture>(),
    };
    this.captures.set(name, capture);
    const { reads, calls } = mention ? usesAt(mention) : { reads: [[]], calls: [] };
    capture.reads.push(...reads);
    capture.calls.push(...calls);
    capture.early ||= this.#early;
    capture.operands = this.#operand && capture.operands?.add(this.#operand);
    const scope = ts.findAncestor(mention, (node) => node === this.unit || ts.isFunctionLike(node));
    capture.deferred &&= scope !== undefined && scope !== this.unit;
    const write = mention && writeOf(mention);
    if (write && !this.#isConstant(mention)) {
      capture.assigned = true;
      this.rewrites.push({ kind: "write", node: ts.isExpression(write) ? outermost(write) : write, capture });
    }
    return capture;
  }

  /** The driver could not assign it either. */
  #isConstant(mention: ts.Node): boolean {
    const declaration = this.facts.scopes.bindingOf(mention)?.declaration;
    if (!declaration) return false;
    return (
      ts.findAncestor(declaration, ts.isImportDeclaration) !== undefined ||
      (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) !== 0
    );
  }

  #replace(node: ts.Node, text: string): true {
    this.rewrites.push({ kind: "replace", start: node.getStart(), end: node.end, text });
    return true;
  }
}

/** Whether `mention` reads a global that Node itself does not define. */
function isProgramsGlobal(name: string, mention: ts.Node): boolean {
  return !(name in globalThis) && !MODULE_NAMES.has(name) && !writeOf(mention);
}

function privateMemberOf(name: ts.PrivateIdentifier): ts.ClassElement | undefined {
  for (const scope of enclosing(name)) {
    const member = ts.isClassLike(scope) && scope.members.find((each) => each.name?.getText() === name.text);
    if (member) return member;
  }
  return undefined;
}

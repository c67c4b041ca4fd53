// Writes random pipelines, as source text. Each expression is given the type it is likely to have, and now and then
// another, so that the fast paths and the guards behind them are both reached.

export type Type =
  "string" | "number" | "boolean" | "strings" | "numbers" | { tuple: Type[] } | { record: Record<string, Type> };
type Names = { code: string; type: Type }[];

export interface Pipeline {
  steps: { method: string; fn: string }[];
  /** With the functions that it takes. */
  sink: { method: "collect" | "reduceByKey" | "aggregateByKey" | "combineByKey" | "reduce"; args: string[] };
}

/** What the closures may capture. `log` has an effect, and `opaque` cannot be inlined. */
export const CAPTURES = `
  const limit = 2;
  const mark = "a";
  const config = { at: 1, text: "1.5", rate: 0.5, nested: { name: "b" } };
  const stop = new Set(["a", "", "é"]);
  const prices = new Map([["a", 2], ["b", 0.5]]);
  const weights = [0.5, -1, 3];
  const spaces = /\\s+/;
  const epoch = new Date("1994-01-01");
  const effects = [];
  const log = (x) => { effects.push(typeof x === "object" ? typeof x : x); return x; };
  const opaque = (x) => { try { return x; } finally { /* keeps this from being inlined */ } };
  const double = (x) => x * 2;
  const parse = (text, by = "|") => { const [name, n] = text.split(by); return { name, n: Number(n) }; };
  const tryParse = (text) => { const f = text.split("|"); if (f.length < 2) return null; const n = Number(f[1]); return Number.isNaN(n) ? undefined : { name: f[0], n }; };
  const strict = (text) => { if (text === "b") throw new RangeError("b"); return text.split("|")[1].length; };
  const Point = class { unit = mark; constructor(name, n = 1) { this.name = name; this.n = n; } static parse(text) { const [name, n] = text.split("|"); return new this(name, Number(n)); } get twice() { return double(this.n); } set size(n) { this.n = n; } add(n) { if (n > this.n) this.n += n; return this; } label() { return this.name + this.unit; } shown() { return log(this.n); } };
  const Heavy = class extends Point { weight = this.n + 1; constructor(name, n) { super(name, n * limit); if (n === 3) this.size = 0; } label() { return this.name.toUpperCase(); } };
  const origin = new Point("o", 2);
  const depth = (n) => (n > 0 && n < 4 ? 1 + depth(n - 1) : 0);
`;

const STRINGS = [
  '""',
  '"a"',
  '"b"',
  '"|"',
  '","',
  '" "',
  '"é"',
  '"1.5"',
  '"1994-01-01"',
  '"ab"',
  '"😀"',
  '"\\ud83d"',
  '"\\uffff"',
  "mark",
  "config.text",
  "config.nested.name",
];
const NUMBERS = ["0", "1", "2", "3", "-1", "-0", "0.5", "10", "NaN", "limit", "config.at", "config.rate"];
const INDEXES = ["0", "0", "1", "1", "2", "3", "limit", "config.at"];
const SEPARATORS = [
  '"|"',
  '"|"',
  '"|"',
  '","',
  '" "',
  '"||"',
  '"é"',
  '"a"',
  '""',
  "/\\s+/",
  "/[,|]/",
  "/\\W+/",
  "/[^a-z]/i",
  "/\\P{L}+/u",
  "/\\|\\|?/",
  "spaces",
  "mark",
];
const SCALARS: Type[] = ["string", "number", "boolean"];

export class ClosureWriter {
  private count = 0;

  constructor(private readonly random: () => number) {}

  pipeline(source: Type, steps: Pipeline["steps"] = []): Pipeline {
    let type = source;
    const step = (method: string, result: Type) => steps.push({ method, fn: this.closure([type], result) });
    for (let left = this.pick([0, 1, 1, 2, 2, 3]); left > 0; left--) {
      const method = this.pick(["map", "map", "filter", "flatMap", "keyBy"]);
      const result =
        method === "flatMap"
          ? this.pick<Type>(["strings", "strings", "numbers", { tuple: [type, type] }])
          : this.type(2);
      if (method === "flatMap" && typeof result === "string" && this.chance(0.4))
        steps.push({ method, fn: this.gatherer(type, result === "strings" ? "string" : "number") });
      else step(method, method === "filter" ? "boolean" : result);
      if (method === "flatMap") type = result === "strings" ? "string" : result === "numbers" ? "number" : type;
      else if (method !== "filter") type = method === "keyBy" ? { tuple: [result, type] } : result;
    }
    const method = this.pick([
      "collect",
      "collect",
      "reduceByKey",
      "reduceByKey",
      "aggregateByKey",
      "combineByKey",
      "reduce",
    ] as const);
    if (method === "collect") return { steps, sink: { method, args: [] } };
    const total = this.pick<Type>([
      "number",
      "number",
      { tuple: ["number", "number"] },
      { record: { sum: "number", n: "number" } },
      { record: { name: "string", n: "number" } },
      this.type(1),
    ]);
    const value = method === "reduce" || method === "reduceByKey" ? total : this.type(1);
    step("map", method === "reduce" ? value : { tuple: [this.type(1), value] });
    if (method !== "reduce" && this.chance(0.2)) steps.push({ method: "mapValues", fn: this.closure([value], value) });
    const add = this.closure([total, value], total);
    const start =
      method === "aggregateByKey"
        ? [this.zero(total)]
        : method === "combineByKey"
          ? [this.closure([value], total)]
          : [];
    return { steps, sink: { method, args: [...start, add] } };
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.random() % choices.length];
  }

  private chance(probability: number) {
    return this.random() % 1000 < probability * 1000;
  }

  private type(depth: number): Type {
    if (depth === 0 || this.chance(0.45))
      return this.pick<Type>([
        ...SCALARS,
        "string",
        "number",
        ...(depth === 2 ? (["strings", "numbers"] as const) : []),
      ]);
    const [a, b] = [this.type(depth - 1), this.type(depth - 1)];
    return this.chance(0.5) ? { tuple: [a, b] } : { record: { p: a, q: b } };
  }

  private zero(type: Type): string {
    if (typeof type === "string")
      return { string: '""', number: "0", boolean: "false", strings: "[]", numbers: "[]" }[type];
    return this.literal(type, (part) => this.zero(part));
  }

  private literal(type: Exclude<Type, string>, part: (type: Type) => string) {
    if ("tuple" in type) return `[${type.tuple.map(part).join(", ")}]`;
    return `({ ${Object.entries(type.record)
      .map(([name, field]) => `${name}: ${part(field)}`)
      .join(", ")} })`;
  }

  /** A name or a pattern for a value of this type, and all that can then be reached. */
  private binding(type: Type, names: Names): string {
    if (type === "strings" && this.chance(0.3)) {
      const parts = [
        this.binding("string", names),
        this.binding("string", names),
        `${this.binding("string", names)} = "none"`,
      ];
      return `[${this.chance(0.3) ? `${parts[0]}, ${parts[1]}, ${parts[2]}, ...${this.name("strings", names)}` : `, ${parts.join(", ")}`.slice(this.pick([0, 2]))}]`;
    }
    if (typeof type === "string" || this.chance(0.6)) return this.name(type, names);
    if ("tuple" in type) return `[${type.tuple.map((item) => this.binding(item, names)).join(", ")}]`;
    return `{ ${Object.entries(type.record)
      .map(([name, field]) => `${name}: ${this.binding(field, names)}`)
      .join(", ")} }`;
  }

  private name(type: Type, names: Names) {
    const name = `v${this.count++}`;
    const reach = (code: string, part: Type) => {
      names.push({ code, type: part });
      if (typeof part === "string") return;
      if ("tuple" in part) part.tuple.forEach((item, index) => reach(`${code}[${index}]`, item));
      else for (const [key, field] of Object.entries(part.record)) reach(`${code}.${key}`, field);
    };
    reach(name, type);
    return name;
  }

  private closure(parameters: Type[], result: Type, outer: Names = [], depth = 3): string {
    const names = [...outer];
    const head = `(${parameters.map((type) => this.binding(type, names)).join(", ")}) =>`;
    if (depth < 3 || this.chance(0.5)) return `${head} ${this.expression(result, names, depth)}`;
    const body = Array.from({ length: this.pick([1, 2, 3]) }, () => this.statement(result, names, 2));
    return `${head} { ${body.join(" ")} return ${this.expression(result, names, depth)}; }`;
  }

  /** A function that pushes or yields its results from a loop. */
  private gatherer(parameter: Type, result: Type): string {
    const names: Names = [];
    const head = this.binding(parameter, names);
    const source = this.expression("strings", names, 1);
    const item = this.name("string", names);
    const of = (type: Type) => this.expression(type, names, 1);
    const isGenerator = this.chance(0.5);
    const give = () => (isGenerator ? `yield ${of(result)};` : `out.push(${of(result)});`);
    const bodies = [
      give,
      () => `if (${of("boolean")}) ${give()}`,
      () => `if (${of("boolean")}) ${this.pick(["continue", "break"])}; ${give()}`,
      () => `${give()} ${give()}`,
    ];
    const loop = `for (const ${item} of ${source}) { ${this.pick(bodies)()} }`;
    return isGenerator ? `(function* (${head}) { ${loop} })` : `(${head}) => { const out = []; ${loop} return out; }`;
  }

  private statement(result: Type, names: Names, depth: number): string {
    const of = (type: Type, scope = names) => this.expression(type, scope, 2);
    const inner = (scope = names) => (depth === 0 ? "" : this.statement(result, [...scope], depth - 1));
    const declare = (keyword: string) => {
      const type = this.type(2);
      const value = of(type);
      return `${keyword} ${this.binding(type, names)} = ${value};`;
    };
    const assign = () => {
      const target = this.pick([...names, ...names.filter(({ code }) => /[.[]/.test(code))]);
      return target.type === "number"
        ? this.pick([`${target.code} += ${of("number")};`, `${target.code}++;`])
        : `${target.code} = ${of(target.type)};`;
    };
    const loop = (head: (scope: Names) => string) => {
      const scope = [...names];
      return `${head(scope)} { ${this.chance(0.3) ? `if (${of("boolean", scope)}) ${this.pick(["break", "continue"])};` : ""} ${this.chance(0.7) ? assign() : ""} ${inner(scope)} }`;
    };
    return this.pick([
      () => declare("let"),
      () => declare("let"),
      () => declare("let"),
      () => (this.chance(0.2) ? declare("const") : assign()),
      assign,
      () =>
        `if (${of("boolean")}) config.${this.pick(["rate += 1", "at = 2", 'rate = "1"', 'nested = { name: "a" }'])};`,
      () => `try { ${assign()} ${inner()} } catch { ${this.chance(0.5) ? `return ${of(result)};` : assign()} }`,
      () => {
        const [text, otherwise] = [of("string"), of(result)];
        const parsed = this.name({ record: { name: "string", n: "number" } }, names);
        return `let ${parsed} = tryParse(${text}); if (${this.pick([`!${parsed}`, `${parsed} === null`])}) return ${otherwise};`;
      },
      () => {
        const made = `new ${this.pick(["Point", "Heavy"])}(${of("string")}, ${of("number")})`;
        const point = `v${this.count++}`;
        const change = `if (${of("boolean")}) ${point}.${this.pick([`add(${of("number")})`, "size = 2", "n++"])};`;
        names.push({ code: `${point}.n`, type: "number" }, { code: `${point}.name`, type: "string" });
        return `const ${point} = ${made}; ${change}`;
      },
      () => `if (${of("boolean")}) return ${this.chance(0.2) ? this.pick(["null", "[]", "undefined"]) : of(result)};`,
      () => `if (${of("boolean")}) { ${assign()} ${inner()} } else { ${inner()} }`,
      () =>
        this.chance(0.5)
          ? `if (${of("boolean")}) log(${of(this.type(1))});`
          : `if (${of("string")} === "b") throw new RangeError("b");`,
      () => `switch (${of("string")}) { case "a": ${assign()} case "": { ${inner()} } break; default: ${assign()} }`,
      () =>
        loop(
          () =>
            `for (let i = 0; i < ${this.pick(["3", "limit", "weights.length", `Math.min(${of("number")}, 4)`])}; i++)`,
        ),
      () => {
        const [array, item] = this.pick([
          ["strings", "string"],
          ["numbers", "number"],
        ] as const);
        const source = of(array);
        return loop((scope) => `for (let ${this.name(item, scope)} of ${source})`);
      },
    ])();
  }

  private expression(wanted: Type, names: Names, depth: number): string {
    const type = this.chance(0.015) ? this.type(1) : wanted;
    const of = (part: Type) => this.expression(part, names, depth - 1);
    const known = names.filter((name) => JSON.stringify(name.type) === JSON.stringify(type));
    if (known.length > 0 && this.chance(depth <= 0 ? 0.9 : 0.3)) return this.pick(known).code;
    const strings = names.filter((name) => name.type === "string");
    if (depth <= 0 && strings.length > 0 && type === "number" && this.chance(0.5))
      return `Number(${this.pick(strings).code})`;
    const lists = names.filter((name) => name.type === `${String(type)}s`);
    if (depth <= 0 && lists.length > 0 && this.chance(0.7)) return `${this.pick(lists).code}[${this.pick(INDEXES)}]`;
    if (depth <= 0 && (type === "string" || type === "number"))
      return `(${this.pick(type === "string" ? STRINGS : NUMBERS)})`;
    if (depth > 0 && this.chance(0.07)) return `(${of("boolean")} ? ${of(type)} : ${of(type)})`;
    if (depth > 0 && this.chance(0.03)) return `${this.pick(["log", "opaque"])}(${of(type)})`;
    if (typeof type !== "string") return this.literal(type, of);
    const callback = (parameters: Type[], result: Type) =>
      this.closure(parameters, result, names, Math.min(depth - 1, 2));
    return this.pick(this.forms(type, of, callback).slice(0, depth <= 0 ? 2 : undefined))();
  }

  /** The first two of each list are the simplest. */
  private forms(
    type: Type & string,
    of: (type: Type) => string,
    callback: (parameters: Type[], result: Type) => string,
  ): (() => string)[] {
    const [s, n, b, ss, ns] = (["string", "number", "boolean", "strings", "numbers"] as const).map(
      (each) => () => of(each),
    );
    const any = (...choices: string[]) => this.pick(choices);
    const search = (text: string) => `${text}.${any("indexOf", "lastIndexOf")}(${this.pick(STRINGS)})`;
    const cut = (text: string) =>
      `${text}.${any("slice", "substring")}(${any(`0, ${search(text)}`, `${search(text)} + ${any("1", "2")}`, `${search(text)}, ${search(text)}`)})`;
    const point = () => {
      const type = any("Point", "Heavy");
      return this.chance(0.5) ? `${type}.parse(${s()})` : `new ${type}(${s()}, ${n()})`;
    };
    return {
      string: [
        () => `${ss()}[${this.pick(INDEXES)}]`,
        () => `${s()}.split("|")[${this.pick(INDEXES)}]`,
        () => `${ss()}${any(".at(-1)", `[${n()}]`, "?.[1]")}`,
        () => `${s()}${any(".", "?.")}${any("trim", "trimStart", "trimEnd", "toLowerCase", "toUpperCase")}()`,
        () => `${s()}.${any("slice", "substring")}(${n()}${any("", `, ${n()}`)})`,
        () => cut(s()),
        () => `${s()}${any("[0]", ".charAt(1)", `[${n()}]`, '.replace(/[^a-z]/g, "")')}`,
        () => any(`(${s()} + ${s()})`, `\`\${${s()}}|\${${any(s(), n())}}\``, `[${s()}, ${s()}].join("-")`),
        () => `(${s()} ${any("||", "??", "&&")} ${s()})`,
        () => `${point()}${any(".name", ".label()", ".unit")}`,
        () => `${ss()}.join(${any("", '"-"', '""', "mark")})`,
        () => any(`${ss()}.${any("pop", "shift")}()`, `new Date(${s()}).toISOString()`),
        () => `Object.fromEntries([["a", ${s()}], [mark, ${s()}], ["b", ${s()}]]).${any("a", "b")}`,
        () =>
          `\`\${${n()}.${any("toFixed(2)", "toFixed()", "toString()", "toString(16)", "toFixed(-1)")}};\${${n()}}\``,
        () =>
          any(
            `String(${n()})`,
            `${n()}.toFixed(1)`,
            `decodeURIComponent(${s()})`,
            `new Error(${s()}).message`,
            `(typeof ${s()})`,
            `parse(${s()}).name`,
          ),
      ],
      number: [
        () => `${any("Number", "parseFloat", "parseInt", "Number.parseFloat")}(${s()})`,
        () => `(+${s()})`,
        () => `Number(${ss()}[${this.pick(INDEXES)}])`,
        () => `parseInt(${s()}, ${any("10", "16")})`,
        () => `${point()}${any(".n", ".twice", ".weight", ".shown()", `.add(${n()}).n`)}`,
        () => any(`strict(${s()})`, `({ ...${point()} }).n`, `opaque(${point()}).twice`, "origin.twice"),
        () => `(${n()} ${any("+", "+", "-", "*", "/", "%", "|", ">>>")} ${any(n(), n(), s())})`,
        () => `(${any("-", "~")}(${n()}))`,
        () => `${any(s(), ss(), ns())}.length`,
        () => any(search(s()), `${s()}.indexOf("|", ${n()})`, `${s()}.charCodeAt(${n()})`),
        () =>
          any(
            `Math.${any("min", "max")}(${n()}, ${n()})`,
            `Math.${any("abs", "floor")}(${n()})`,
            `double(${n()})`,
            `depth(${n()})`,
          ),
        () => `${ns()}.reduce(${callback(["number", "number"], "number")}${any("", ", 0")})`,
        () => any(`${ns()}[${this.pick(INDEXES)}]`, `(prices.get(${s()}) ?? 0)`, `parse(${s()}, ",").n`),
        () =>
          any(
            `Date.parse(${s()})`,
            `Date.UTC(${n()}, ${s()})`,
            `new Date(${s()}).${any("getTime", "getUTCFullYear")}()`,
          ),
      ],
      boolean: [
        () => `(${s()} ${any("===", "!==", "==", "<", ">=")} ${s()})`,
        () => `(${n()} ${any("===", "!=", "<", "<=", ">")} ${n()})`,
        () => `(${any(s(), n())} ${any("==", "<", "===")} ${any(s(), n(), "null", "undefined")})`,
        () => `(${b()} ${any("&&", "||")} ${b()})`,
        () => `(!${any(b(), s(), n(), `!${s()}`)})`,
        () => `${s()}.${any("includes", "startsWith", "endsWith")}(${this.pick(STRINGS)})`,
        () => `(${search(s())} ${any("!== -1", ">= 0", "> 0", "< 0", "> -1")})`,
        () =>
          any(
            `stop.has(${s()})`,
            `(${s()} in ${any("config", "({ a: 1 })", "weights")})`,
            `/^[a-z]+$/.test(${s()})`,
            `["a", "b"].includes(${s()})`,
            `Number.isNaN(${n()})`,
            `(new Date(${s()}) >= epoch)`,
          ),
        () => `${ss()}.${any("some", "every")}(${callback(["string"], "boolean")})`,
      ],
      strings: [
        () => `${s()}.split("|")`,
        () => `${s()}.split(${this.pick(SEPARATORS)})`,
        () => `${s()}.split(${this.pick(SEPARATORS)}, ${any("1", "2", "0")})`,
        () =>
          `(${s()}.match(${any("/[a-z]+/g", "/\\b\\w+\\b/g", "/\\S+/g", "/\\d+/", "/[^|]+/g")})${any(" ?? []", " || []", "")})`,
        () => `${ss()}.filter(${any("Boolean", callback(["string"], "boolean"))})`,
        () => `${ss()}.map(${callback(["string", "number"].slice(0, this.pick([1, 1, 2])) as Type[], "string")})`,
        () => `${ss()}.slice(${any("1", "0, 2", "1, -1", "-1")})`,
        () => `Object.${any("keys", "values")}((({ p, ...rest }) => rest)({ p: ${n()}, q: ${s()}, r: ${s()} }))`,
        () => `[${s()}, ${s()}]`,
      ],
      numbers: [
        () => `${ss()}.map(${any("Number", "parseFloat", "parseInt")})`,
        () => `[${n()}, ${n()}, ${n()}]`,
        () => "weights.map((w) => w)",
        () => `${ns()}.map(${callback(["number", "number"], "number")})`,
        () => `${ns()}.${any("slice(1)", `filter(${callback(["number"], "boolean")})`)}`,
      ],
    }[type];
  }
}

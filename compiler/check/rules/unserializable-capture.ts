import type { ts } from "ts-morph";
import { declaredAt, shippedBy, type Analysis, type Finding } from "../analysis.js";
import { isPlatform } from "../builtins.js";
import { cargoOf, ContentSearch, declaredType, isUnset, shippedData } from "../cargo.js";
import { DriverCode } from "../driver-code.js";
import { quote } from "../syntax.js";

interface Kind {
  readonly name: string;
  /** The classes and interfaces of the language and of Node that are of this kind, as are their descendants. */
  readonly types: RegExp;
  readonly help?: string;
}

const KINDS: readonly Kind[] = [
  { name: "a promise", types: /^Promise$/, help: "Await it on the driver, and capture its result." },
  {
    name: "an iterator",
    types: /^(Async)?(Generator|Iterator|IterableIterator|IteratorObject)$/,
    help: "Spread it into an array on the driver, or make it inside the task.",
  },
  { name: "a weak collection", types: /^(WeakMap|WeakSet|FinalizationRegistry)$/ },
  { name: "a weak reference", types: /^WeakRef$/ },
  { name: "a socket", types: /^(Socket|WebSocket|MessagePort|BroadcastChannel)$/ },
  { name: "a server", types: /^Server$/ },
  { name: "a stream", types: /^(Stream|Readable|Writable|(Readable|Writable|Transform)Stream|Interface)$/ },
  { name: "an open file", types: /^(FileHandle|Dir|FSWatcher)$/ },
  { name: "a process or thread", types: /^(ChildProcess|Worker)$/ },
  { name: "a timer", types: /^(Timeout|Immediate)$/ },
  {
    name: "an abort signal",
    types: /^(AbortController|AbortSignal)$/,
    help: "To stop a job, call its action's cancel().",
  },
];

export function* unserializableCapture(analysis: Analysis): Iterable<Finding> {
  const { checker, effects, names, flow } = analysis;
  const code = "unserializable-capture";
  const contents = new ContentSearch(analysis, (type) => kindOf(type, checker));
  const driverCode = new DriverCode(flow);
  const isSetByDriver = (variable: ts.Declaration): boolean =>
    !isUnset(variable) || names.writesOf(variable).some((write) => driverCode.includes(write));

  for (const capture of effects.captures) {
    const { variable, frame } = capture;
    const { chain, isWhole } = cargoOf(capture);
    const node = chain[chain.length - 1];
    const found = contents.in(declaredType(node, checker));
    if (!found || (found.path !== "" && !isWhole) || (variable && !isSetByDriver(variable))) continue;
    const what = found.path === "" ? found.kind.name : `which holds ${found.kind.name} at \`${found.path}\``;
    yield {
      code,
      message: `A task captures ${quote(node)}, ${what}, and that can't be copied to a worker.`,
      node,
      subject: variable,
      notes: [declaredAt(variable), shippedBy(frame.shipment)],
      help: found.kind.help,
    };
  }

  for (const { node, type, shipment } of shippedData(analysis)) {
    const kind = contents.in(type)?.kind;
    if (!kind) continue;
    yield {
      code,
      message: `\`${shipment.method}\` is given ${kind.name}, which can't be copied to a worker.`,
      node,
      help: kind.help,
    };
  }
}

function kindOf(type: ts.Type, checker: ts.TypeChecker): Kind | undefined {
  const declared = (type as ts.TypeReference).target ?? type;
  const symbol = declared.getSymbol();
  const own = symbol?.declarations?.some(isPlatform) ? KINDS.find(({ types }) => types.test(symbol.name)) : undefined;
  return (
    own ??
    basesOf(declared, checker)
      .map((base) => kindOf(base, checker))
      .find(Boolean)
  );
}

function basesOf(type: ts.Type, checker: ts.TypeChecker): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  return type.isClassOrInterface() ? checker.getBaseTypes(type) : [];
}

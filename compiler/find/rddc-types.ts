import { readFileSync } from "node:fs";
import { ts } from "ts-morph";

const RDDC_CLASSES = ["RDD", "Context", "Broadcast", "Accumulator", "AccumulatorV2", "Partitioner", "Action"] as const;
export type RddcClass = (typeof RDDC_CLASSES)[number];

/** The package's root, from a path in its API. Its samples and tests share that root, and are users' code. */
const API_PATH = /^(.*?)\/(?:dist\/types\/)?(?:dsl|runtime)\/(?!.*\/(?:dsl|runtime)\/)/;

const verdicts = new WeakMap<ts.SourceFile, boolean>();

/** Whether `node` lies in rddc's own API, as installed or as source. */
export function isDeclaredByRddc(node: ts.Node): boolean {
  const file = node.getSourceFile();
  let verdict = verdicts.get(file);
  if (verdict === undefined) {
    const root = API_PATH.exec(file.fileName)?.[1];
    verdict = root !== undefined && packageNameAt(root) === "rddc";
    verdicts.set(file, verdict);
  }
  return verdict;
}

export function isRddcSymbol(symbol: ts.Symbol | undefined): boolean {
  return symbol?.declarations?.some(isDeclaredByRddc) ?? false;
}

/** The rddc class that a value of `type` is an instance of, be it through a subclass, a constraint or `?`. */
export function rddcClassOf(type: ts.Type, checker: ts.TypeChecker): RddcClass | undefined {
  if (type.isUnion()) {
    const present = type.types.filter((member) => !(member.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)));
    const [first, ...others] = present.map((member) => rddcClassOf(member, checker));
    return others.every((other) => other === first) ? first : undefined;
  }
  if (type.isIntersection()) return firstRddcClass(type.types, checker);
  if (type.flags & ts.TypeFlags.Instantiable) {
    const constraint = checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? rddcClassOf(constraint, checker) : undefined;
  }
  if (!(type.flags & ts.TypeFlags.Object)) return undefined;
  const declared = (type as ts.TypeReference).target ?? type;
  if (!declared.isClassOrInterface()) return undefined;
  const known = RDDC_CLASSES.find((name) => name === declared.symbol.name);
  if (known && isRddcSymbol(declared.symbol)) return known;
  return firstRddcClass(checker.getBaseTypes(declared), checker);
}

function firstRddcClass(types: readonly ts.Type[], checker: ts.TypeChecker): RddcClass | undefined {
  return types.map((type) => rddcClassOf(type, checker)).find((found) => found !== undefined);
}

function packageNameAt(folder: string): unknown {
  try {
    return (JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as { name?: unknown }).name;
  } catch {
    return undefined;
  }
}

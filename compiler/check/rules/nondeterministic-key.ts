import { ts } from "ts-morph";
import { rddcMethodOf } from "../../find/shipments.js";
import { methodName, type Analysis, type Finding } from "../analysis.js";
import { Chance } from "../chance.js";
import { evaluate, evaluateOnDriver } from "../flow/evaluate.js";
import { readProperty } from "../flow/properties.js";
import { constantValue, RETURNS_ITSELF } from "../lineage.js";
import { ANY_KEY, quote, receiverOf, scopeOf, unwrap } from "../syntax.js";

const SHUFFLES_BY_KEY =
  /^(?:(?:group|reduce|fold|aggregate|combine|sort|subtract|count|countApproxDistinct)ByKey|partitionBy|repartitionAndSortWithinPartitions|\w*[jJ]oin|cogroup|groupWith)$/;
const KEEPS_KEYS = new Set([
  "filter",
  "mapValues",
  "flatMapValues",
  "sample",
  "coalesce",
  "repartition",
  ...RETURNS_ITSELF,
]);

/** The way from what an operation's function returns to the key. */
const KEY_PATHS = new Map([
  ["keyBy", []],
  ["map", ["0"]],
  ["mapAsync", ["0"]],
  ["flatMap", [ANY_KEY, "0"]],
  ["mapPartitions", [ANY_KEY, "0"]],
  ["mapPartitionsWithIndex", [ANY_KEY, "0"]],
]);

export function* nondeterministicKey({ calls, checker, names, flow }: Analysis): Iterable<Finding> {
  const chance = new Chance(flow);
  for (const call of calls) {
    const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
    const takesKeyFunction = name === "groupBy" || name === "sortBy";
    if (!(takesKeyFunction || SHUFFLES_BY_KEY.test(name)) || !rddcMethodOf(call, checker)) continue;
    const sources = takesKeyFunction
      ? [chance.inResult(evaluateOnDriver(call.arguments[0], flow), [])]
      : [receiverOf(call), ...call.arguments].map((input) => inKeysOf(input, new Set()));
    for (const node of [...sources, ...call.arguments.map(inPartitioner)]) {
      if (!node) continue;
      yield {
        code: "nondeterministic-key",
        message: `A shuffle key comes from ${quote(node)}, which differs each time a task runs.`,
        node,
        notes: [{ node: methodName(call), message: `\`${name}\` shuffles by it.` }],
      };
    }
  }

  /** Walks up the chain, past the operations that leave keys alone, to the one that makes them. */
  function inKeysOf(rdd: ts.Expression | undefined, seen: Set<ts.Node>): ts.Node | undefined {
    const node = rdd && unwrap(rdd);
    if (!node || seen.has(node)) return undefined;
    seen.add(node);
    if (!ts.isCallExpression(node)) return inKeysOf(constantValue(node, names), seen);
    const method = rddcMethodOf(node, checker) ?? "";
    if (KEEPS_KEYS.has(method)) return inKeysOf(receiverOf(node), seen);
    const path = KEY_PATHS.get(method);
    return path && chance.inResult(evaluateOnDriver(node.arguments[0], flow), path);
  }

  function inPartitioner(node: ts.Expression): ts.Node | undefined {
    const place = { node, frame: flow.open(scopeOf(node)) };
    return chance.inResult(readProperty(evaluate(node, place.frame), "getPartition", place), []);
  }
}

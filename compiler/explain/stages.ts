// Cuts the chains that can be seen in the source into stages, without running anything.
import { basename } from "node:path";
import { ts } from "ts-morph";
import type { SinkPreview, SourcePreview } from "../../runtime/fuse/preview.js";
import type { FusedCombiner } from "../../runtime/fuse/sinks/combine.js";
import type { Callback, FusedStep } from "../../runtime/fuse/types.js";
import type { Origin } from "../../runtime/plan/stage.js";
import { constantValue } from "../check/lineage.js";
import type { Names } from "../check/names.js";
import { isFunction, receiverOf, returnedExpressions, unwrap } from "../check/syntax.js";
import { rddcClassOf } from "../find/rddc-types.js";
import { rddcMethodOf } from "../find/shipments.js";
import { EFFECTS, type Effect } from "./methods.js";
import type { StandIns } from "./stand-ins.js";

interface OpenLoop {
  readonly reads: string;
  readonly source: SourcePreview;
  readonly steps: readonly FusedStep[];
}

export interface SeenLoop extends OpenLoop {
  readonly sink: SinkPreview;
}

export interface SeenStage {
  readonly number: number;
  readonly origin: Origin;
  readonly loops: readonly SeenLoop[];
  readonly writes: string;
}

/** A stage as far as some RDD: the loops that are finished, and those that the next operation would join. */
interface Flow {
  readonly closed: readonly SeenLoop[];
  readonly open: readonly OpenLoop[];
}

const MAX_HOPS = 16;

export class StageReader {
  readonly stages: SeenStage[] = [];
  private readonly flows = new Map<ts.Node, Flow | undefined>();
  private readonly consumed = new Set<ts.Node>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: Names,
    private readonly standIns: StandIns,
  ) {}

  read(files: readonly ts.SourceFile[]): void {
    const visit = (node: ts.Node): void => {
      ts.forEachChild(node, visit);
      if (ts.isCallExpression(node)) this.flowOfCall(node);
    };
    files.forEach(visit);
    for (const [call, flow] of this.flows) {
      if (!flow?.open.some(({ steps }) => steps.length > 0) || this.consumed.has(call)) continue;
      const origin = flow.open.flatMap(({ steps }) => steps).at(-1)!.origin;
      this.finish(flow, { kind: "yield", origin }, "to what follows it, which is known only when the job runs");
    }
  }

  private flowOfCall(call: ts.CallExpression): Flow | undefined {
    if (this.flows.has(call)) return this.flows.get(call);
    const named = ts.isPropertyAccessExpression(call.expression) && EFFECTS.has(call.expression.name.text);
    const effect = named ? EFFECTS.get(rddcMethodOf(call, this.checker) ?? "") : undefined;
    if (!effect) return undefined;
    this.flows.set(call, undefined);
    const flow = this.apply(call, effect, this.originOf(call));
    this.flows.set(call, flow);
    return flow;
  }

  /** Follows constants, and functions with one `return`. */
  private flowOf(expression: ts.Expression, hops: number = 0): Flow {
    const node = unwrap(expression);
    const flow = ts.isCallExpression(node) ? this.flowOfCall(node) : undefined;
    this.consumed.add(node);
    const callee = ts.isCallExpression(node) ? this.checker.getResolvedSignature(node)?.declaration : undefined;
    const returned = callee && isFunction(callee) ? returnedExpressions(callee) : [];
    const next = returned.length === 1 ? returned[0] : constantValue(node, this.names);
    if (flow || (next && hops < MAX_HOPS)) return flow ?? this.flowOf(next!, hops + 1);
    return this.start(
      `\`${node.getText().split("\n")[0]}\`, whose operations join this loop when the job runs`,
      "columns",
      this.elementOf(node),
    );
  }

  private inputsOf(call: ts.CallExpression): Flow[] {
    const given = call.arguments.flatMap((arg) => (ts.isArrayLiteralExpression(arg) ? [...arg.elements] : [arg]));
    const rdds = [receiverOf(call)!, ...given].filter(
      (node) => rddcClassOf(this.checker.getTypeAtLocation(node), this.checker) === "RDD",
    );
    return rdds.length > 0
      ? rdds.map((rdd) => this.flowOf(rdd))
      : [this.start("RDDs that are known only when the job runs", "columns", this.elementOf(call))];
  }

  private apply(call: ts.CallExpression, effect: Effect, origin: Origin): Flow | undefined {
    if (effect.is === "source") return this.start(origin.method, effect.kind, this.elementOf(call));
    const inputs = this.inputsOf(call);
    const [input] = inputs;
    const callback = (index: number): Callback => ({ fn: this.standIns.functionAt(call.arguments[index]), origin });
    const fromStages = (stages: readonly SeenStage[], what: string, sample: unknown = this.elementOf(call)): Flow => {
      return this.start(`${what} of stage ${stages.map(({ number }) => number).join(" and ")}`, "columns", sample);
    };
    switch (effect.is) {
      case "step":
        return withStep(this.withJsonSample(input, call), {
          kind: effect.kind,
          ...(effect.builtin ? { fn: this.standIns.opaque(), origin } : callback(0)),
        });
      case "projection":
        return withStep(input, { kind: effect.kind, origin });
      case "same":
        return input;
      case "union":
        return { closed: inputs.flatMap(({ closed }) => closed), open: inputs.flatMap(({ open }) => open) };
      case "iterator": {
        const closed = inputs.flatMap((each) => close(each, { kind: "yield", origin }));
        return { ...this.start(`what ${origin.method} gives`, "values", undefined), closed };
      }
      case "store":
        return fromStages([this.finish(input, { kind: "columns", origin }, "the cache")], "the cache");
      case "shuffle": {
        const pairing: FusedStep | undefined =
          effect.before &&
          (effect.before === "keyBy" ? { kind: "keyBy", ...callback(0) } : { kind: "pairWith", value: 1, origin });
        const sink: SinkPreview = { kind: effect.unkeyed ? "columns" : "pairs", origin };
        return fromStages(
          inputs.map((each) => this.finish(pairing ? withStep(each, pairing) : each, sink, "a shuffle")),
          `the ${origin.method}`,
        );
      }
      case "combine": {
        const combiner = this.combinerOf(call, effect.kind, callback);
        const keyed = origin.method.startsWith("countByKey") ? withStep(input, { kind: "keys", origin }) : input;
        const pairs = "add" in combiner ? input : withStep(keyed, { kind: "pairWith", value: 1, origin });
        const stage = this.finish(
          pairs,
          { kind: "combine", combiner, origin },
          effect.isAction ? "the result, once the partitions are merged" : "a shuffle",
        );
        if (effect.isAction) return undefined;
        const merge: FusedCombiner =
          "add" in combiner ? { kind: "reduce", add: callback(mergeArgument(origin.method)) } : combiner;
        const element = this.elementOf(call);
        const merged = close(
          fromStages([stage], "the shuffle", [0, "add" in combiner ? (element as unknown[])[1] : 1]),
          { kind: "merge", combiner: merge, origin },
        );
        return { ...this.start(`the table of ${origin.method}`, "columns", element), closed: merged };
      }
      case "aggregate": {
        const builtin: FusedCombiner = {
          kind: "fold",
          zero: () => (origin.method === "sum" ? 0 : []),
          add: { fn: this.standIns.opaque(origin.method), origin },
        };
        const combiner = effect.kind === "builtin" ? builtin : this.combinerOf(call, effect.kind, callback);
        return void this.finish(input, { kind: "aggregate", combiner, origin }, "the result");
      }
      case "action": {
        const sink: SinkPreview =
          effect.sink === "foreach" ? { kind: "foreach", ...callback(0) } : { kind: effect.sink, origin };
        return void this.finish(input, sink, effect.sink === "write" ? "files" : "the result");
      }
    }
  }

  private combinerOf(
    call: ts.CallExpression,
    kind: FusedCombiner["kind"],
    callback: (index: number) => Callback,
  ): FusedCombiner {
    if (kind === "reduce") return { kind, add: callback(0) };
    if (kind === "create") return { kind, create: callback(0), add: callback(1) };
    return kind === "fold"
      ? { kind, zero: () => call.arguments[0] && this.standIns.valueAt(call.arguments[0]), add: callback(1) }
      : { kind };
  }

  /** Should the first step parse its lines as JSON, they are taken to spell what it returns. */
  private withJsonSample(flow: Flow, call: ts.CallExpression): Flow {
    const isBareText = ({ source, steps }: OpenLoop): boolean => source.kind === "text" && steps.length === 0;
    const open = flow.open.map((loop): OpenLoop =>
      isBareText(loop) ? { ...loop, source: { kind: "text", sample: this.elementOf(call) } } : loop,
    );
    return { ...flow, open };
  }

  private start(reads: string, kind: SourcePreview["kind"], sample: unknown): Flow {
    return { closed: [], open: [{ reads, source: { kind, sample }, steps: [] }] };
  }

  private finish(flow: Flow, sink: SinkPreview, writes: string): SeenStage {
    const stage = { number: this.stages.length + 1, origin: sink.origin, loops: close(flow, sink), writes };
    this.stages.push(stage);
    return stage;
  }

  private elementOf(rdd: ts.Node): unknown {
    const type = this.checker.getTypeAtLocation(rdd);
    const isGeneric =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const [element] = isGeneric ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
    return element ? this.standIns.sampleOf(element) : [];
  }

  private originOf(call: ts.CallExpression): Origin {
    const { name } = call.expression as ts.PropertyAccessExpression;
    const file = call.getSourceFile();
    const { line, character } = file.getLineAndCharacterOfPosition(name.getStart());
    return { method: name.text, site: `${basename(file.fileName)}:${line + 1}:${character + 1}` };
  }
}

function mergeArgument(method: string): number {
  return method === "reduceByKey" ? 0 : method === "foldByKey" ? 1 : 2;
}

function withStep({ closed, open }: Flow, step: FusedStep): Flow {
  return { closed, open: open.map((loop) => ({ ...loop, steps: [...loop.steps, step] })) };
}

function close({ closed, open }: Flow, sink: SinkPreview): SeenLoop[] {
  return [...closed, ...open.map((loop) => ({ ...loop, sink }))];
}

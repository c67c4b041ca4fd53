import { ts, type SourceFile } from "ts-morph";
import type { Diagnostic } from "../diagnostics/types.js";
import { shipmentAt } from "../find/shipments.js";
import type { Analysis, Rule } from "./analysis.js";
import { traceEffects } from "./flow/effects.js";
import { Flow } from "./flow/frames.js";
import { untypedShipmentAt } from "./flow/untyped.js";
import { Names } from "./names.js";
import { report } from "./report.js";
import { accumulatorRead } from "./rules/accumulator-read.js";
import { asyncCallback } from "./rules/async-callback.js";
import { broadcastBypass } from "./rules/broadcast-bypass.js";
import { broadcastMutation } from "./rules/broadcast-mutation.js";
import { driverMutation } from "./rules/driver-mutation.js";
import { nestedRdd } from "./rules/nested-rdd.js";
import { nonAssociativeReducer } from "./rules/non-associative-reducer.js";
import { nondeterministicKey } from "./rules/nondeterministic-key.js";
import { preferReduceByKey } from "./rules/prefer-reduce-by-key.js";
import { unawaitedAction } from "./rules/unawaited-action.js";
import { unserializableCapture } from "./rules/unserializable-capture.js";
import { unusedTransformation } from "./rules/unused-transformation.js";
import { wholeObjectCapture } from "./rules/whole-object-capture.js";

const RULES: readonly Rule[] = [
  driverMutation,
  nestedRdd,
  accumulatorRead,
  broadcastMutation,
  unserializableCapture,
  asyncCallback,
  broadcastBypass,
  wholeObjectCapture,
  unusedTransformation,
  unawaitedAction,
  nonAssociativeReducer,
  nondeterministicKey,
  preferReduceByKey,
];

/**
 * The diagnostics for the jobs that `files` build, in order of place. All the files belong to one project, and a
 * diagnostic may point into any file of it that a task reaches.
 */
export function checkFiles(files: readonly SourceFile[]): Diagnostic[] {
  if (files.length === 0) return [];
  const analysis = analyse(files);
  return report(RULES.flatMap((rule) => [...rule(analysis)]));
}

function analyse(files: readonly SourceFile[]): Analysis {
  const program = files[0].getProject().getProgram().compilerObject;
  const checker = program.getTypeChecker();
  const names = new Names(program, checker);
  const flow = new Flow(checker, names);
  const calls = files.flatMap((file) => callsIn(file.compilerNode));
  const shipments = calls.flatMap((call) => shipmentAt(call, checker) ?? untypedShipmentAt(call, flow) ?? []);
  return { checker, names, flow, calls, shipments, effects: traceEffects(shipments, flow) };
}

function callsIn(file: ts.SourceFile): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  ts.forEachChild(file, function visit(node): void {
    ts.forEachChild(node, visit);
    if (ts.isCallExpression(node)) calls.push(node);
  });
  return calls;
}

// What `rddc explain` prints.
import type { ts } from "ts-morph";
import { previewLoop } from "../../runtime/fuse/preview.js";
import { Names } from "../check/names.js";
import { StageReader, type SeenLoop } from "./stages.js";
import { StandIns } from "./stand-ins.js";

export interface ExplainOptions {
  readonly code: boolean;
  emphasise(text: string): string;
}

const LABEL_WIDTH = 12;

export function explain(program: ts.Program, files: readonly ts.SourceFile[], options: ExplainOptions): string {
  const checker = program.getTypeChecker();
  const names = new Names(program, checker);
  const standIns = new StandIns(checker, names);
  const reader = new StageReader(checker, names, standIns);
  reader.read(files);
  if (reader.stages.length === 0) return "No operation on an RDD was found.\n";
  const sections = reader.stages.map(({ number, origin, loops, writes }) => [
    options.emphasise(`Stage ${number}: ${origin.method} at ${origin.site}`),
    ...loops.flatMap((loop) => describeLoop(loop, standIns, options.code)),
    ...labelled("writes", [writes]),
  ]);
  if (reader.stages.some(({ writes }) => writes === "a shuffle")) {
    sections.push(["An input that proves to be partitioned as needed is not shuffled, and joins the stage after it."]);
  }
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function describeLoop({ reads, source, steps, sink }: SeenLoop, standIns: StandIns, showCode: boolean): string[] {
  const { code, notes } = previewLoop(source, steps, sink, standIns.inspect);
  const combiner: object = "combiner" in sink ? sink.combiner : {};
  const callbacks = [...steps, sink, ...(Object.values(combiner) as unknown[])] as { fn?: object }[];
  const captures = new Set(callbacks.flatMap(({ fn }) => (fn ? standIns.capturesOf(fn) : [])));
  const origins = new Set([...steps, sink].map(({ origin }) => origin));
  return [
    ...labelled("reads", [reads]),
    ...labelled("fuses", [[...origins].map(({ method }) => method).join(" → ")]),
    ...labelled("captures", captures.size > 0 ? [...captures] : ["nothing"]),
    ...labelled("optimiser", notes),
    ...(showCode ? ["", ...code.split("\n").map((line) => line && `    ${line}`), ""] : []),
  ];
}

function labelled(label: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => `  ${(index === 0 ? label : "").padEnd(LABEL_WIDTH)}${line}`);
}

import type { Lineage } from "./lineage.js";

/** Deeper branches are not indented further, so that the text stays linear in the lineage. */
const MAX_INDENT = 20;

/** A line for each RDD, above its parents. One that was shown already is only named. */
export function describeLineage(root: Lineage): string {
  const lines: string[] = [];
  const shown = new Set<Lineage>();
  const pending = [{ lineage: root, depth: 0, branch: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { lineage, depth, branch } = next;
    const indent = branch ? `${"   ".repeat(depth - 1)}+- ` : "   ".repeat(depth);
    if (shown.has(lineage)) {
      lines.push(`${indent}${lineage.call.method} [${lineage.id}], as above`);
      continue;
    }
    shown.add(lineage);
    lines.push(indent + describe(lineage));
    const forks = lineage.parents.length > 1;
    for (const parent of lineage.parents.toReversed()) {
      pending.push({ lineage: parent, depth: Math.min(MAX_INDENT, depth + Number(forks)), branch: forks });
    }
  }
  return lines.join("\n");
}

function describe({ id, call, node, persistence, checkpointed }: Lineage): string {
  return [
    node && `(${node.numPartitions})`,
    call.rddName,
    `${call.method} [${id}] at ${call.site}`,
    persistence.level !== "NONE" && `[${persistence.level}]`,
    checkpointed && `[checkpoint ${checkpointed.folder ?? "in the cache"}]`,
  ]
    .filter(Boolean)
    .join(" ");
}

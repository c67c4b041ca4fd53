import type { Emitted } from "../emit/transform.js";

/** The driver half, with a first line that tells the runtime where the executor is. */
export function withLaunch(
  { code, map }: Emitted,
  launcher: "launchModule" | "launchBundled",
  folder: string,
  optimize: boolean,
): Emitted {
  const line = `import { ${launcher} as __launch } from "rddc/internal"; __launch(${JSON.stringify(folder)}, ${optimize});`;
  const [shebang = ""] = /^#!.*\n/.exec(code) ?? [];
  return { code: `${shebang}${line}\n${code.slice(shebang.length)}`, map: { ...map, mappings: `;${map.mappings}` } };
}

/** Undefined for what is not JSON. The general path then throws the error, from the user's own code. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

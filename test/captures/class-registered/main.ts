import type { Context } from "rddc";

class Secret {
  #text: string;
  constructor(text: string) {
    this.#text = text;
  }
  reveal() {
    return this.#text;
  }
}

export default async function (sc: Context) {
  sc.registerClass(Secret, { encode: (secret) => secret.reveal(), decode: (text) => new Secret(text) });
  const suffix = new Secret("!");
  const secrets = sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map((word) => new Secret(word + suffix.reveal()))
    .sortBy((secret) => secret.reveal());
  return (await secrets.collect()).map((secret) => secret.reveal());
}

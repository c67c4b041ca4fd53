import type { Context } from "rddc";

class Word {
  constructor(readonly text: string) {}
  shout() {
    return this.text.toUpperCase();
  }
}

export default async function (sc: Context) {
  const words = await sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map((text) => new Word(text))
    .collect();
  return words.map((word) => [word instanceof Word, word.shout()]);
}

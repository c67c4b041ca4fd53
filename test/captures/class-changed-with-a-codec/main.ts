import type { Context } from "rddc";

export default async (sc: Context) => {
  let offset = 0;
  class Reading {
    #degrees: number;
    constructor(degrees: number) {
      this.#degrees = degrees;
    }
    static degreesOf(reading: Reading) {
      return reading.#degrees;
    }
    get corrected() {
      return this.#degrees + offset;
    }
  }
  sc.registerClass(Reading, { encode: Reading.degreesOf, decode: (degrees) => new Reading(degrees) });
  const made = sc.parallelize([1, 2]).map((degrees) => new Reading(degrees));
  const sources = [made, made.repartition(1), sc.parallelize([new Reading(3)])];
  offset = 10;
  return Promise.all(sources.map((readings) => readings.map((reading) => reading.corrected).collect()));
};

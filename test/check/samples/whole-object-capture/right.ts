import { Context } from "rddc";

const sc = new Context();
class Report {
  rate = 2;
  history = new Float64Array(1000);
  total(amounts: number[]) {
    const rdd = sc.parallelize(amounts);
    return rdd.map((amount) => amount * this.rate).sum();
  }
}
console.log(await new Report().total([1, 2]));

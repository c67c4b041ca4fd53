import { Context } from "rddc";

const sc = new Context();
class Report {
  rate = 2;
  history = new Float64Array(1000);
  convert(amount: number) {
    return amount * this.rate;
  }
  total(amounts: number[]) {
    const rdd = sc.parallelize(amounts);
    return rdd.map((amount) => this.convert(amount)).sum(); // reported
  }
}
console.log(await new Report().total([1, 2]));

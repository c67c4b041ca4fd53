import type { Context } from "rddc";

export default async (sc: Context) => {
  const config = { rate: 1 };
  const plan = { name: "gold" };
  class Price {
    constructor(readonly net: number) {}
    gross() {
      return this.net * config.rate;
    }
  }
  class Sale extends Price {
    self = this;
  }
  class Basket extends Map<string, Price> {
    total() {
      return [...this.values()].reduce((sum, price) => sum + price.gross(), config.rate);
    }
  }
  const orders = sc.parallelize([1, 2]).map((net) => {
    const price = new Price(net);
    return {
      price,
      again: price,
      frozen: Object.freeze(new Price(net)),
      sale: new Sale(net),
      basket: new Basket([["a", price]]),
      many: Array.from({ length: 300 }, () => new Price(net)),
      set: new Set([price]),
      plan,
      label: (n: number) => `#${n}`,
    };
  });
  config.rate = 10;
  return orders.map((order) => [
    [order.price, order.frozen, order.sale, order.many[299], ...order.set].map((price) => price.gross()),
    order.basket.total(),
    [order.again === order.price, order.sale.self === order.sale, order.plan === plan, Object.isFrozen(order.frozen)],
    order.label(1),
  ]);
};

import { benchmark } from "../../peers/rddc.js";

interface ShopEvent {
  type: string;
  user: { name: string; country: string };
  price: number;
  quantity: number;
}

await benchmark((sc, events) =>
  sc
    .jsonFile<ShopEvent>(events)
    .filter((event) => event.type === "purchase")
    .map((event) => [event.user.country, event.price * event.quantity])
    .reduceByKey((a, b) => a + b)
    .collect(),
);

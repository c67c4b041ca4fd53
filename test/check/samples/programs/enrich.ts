import { Context } from "rddc";

interface Product { id: number; name: string; sold?: number; tags: string[] }
const sc = new Context();
const products = sc.broadcast(await sc.jsonFile<Product>("p").keyBy((p) => p.id).collectAsMap());
const sales = sc.jsonFile<{ id: number; product?: Product; tags?: string[] }>("s");
await sales.map((sale) => { sale.product = products.value.get(sale.id); return sale; }).count();
await sales.map((sale) => { sale.tags = products.value.get(sale.id)?.tags.slice(); sale.tags?.push("x"); return sale; }).count();
await sales.mapPartitions(function* (xs) {
  const table = products.value;
  for (const sale of xs) {
    const product = table.get(sale.id);
    if (!product) continue;
    yield { ...product, sold: 1 };
    product.sold = (product.sold ?? 0) + 1; // ! broadcast-mutation
  }
}).count();

// Revenue by order priority: 6 million line items joined with 1.5 million orders.
export default { group: "shuffle", inputs: ["lineitem.tbl", "orders.tbl"] };

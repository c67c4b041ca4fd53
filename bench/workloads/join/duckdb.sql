SELECT orderpriority, sum(extendedprice * (1 - discount))
FROM lineitem($1) JOIN orders($2) USING (orderkey)
GROUP BY orderpriority

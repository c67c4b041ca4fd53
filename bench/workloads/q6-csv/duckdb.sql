SELECT sum(l_extendedprice * l_discount)
FROM read_csv($1, header = true, auto_detect = false, columns = {
  l_orderkey: 'INTEGER', l_partkey: 'INTEGER', l_suppkey: 'INTEGER', l_linenumber: 'INTEGER', l_quantity: 'DOUBLE',
  l_extendedprice: 'DOUBLE', l_discount: 'DOUBLE', l_tax: 'DOUBLE', l_returnflag: 'VARCHAR', l_linestatus: 'VARCHAR',
  l_shipdate: 'DATE', l_commitdate: 'DATE', l_receiptdate: 'DATE', l_shipinstruct: 'VARCHAR', l_shipmode: 'VARCHAR',
  l_comment: 'VARCHAR'
})
WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
  AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24

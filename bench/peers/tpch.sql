-- The schemas are given, so that DuckDB spends nothing on detecting them. Each line ends with a bar.
CREATE MACRO lineitem(path) AS TABLE
FROM read_csv(path, delim = '|', header = false, quote = '', auto_detect = false, columns = {
  orderkey: 'INTEGER', partkey: 'INTEGER', suppkey: 'INTEGER', linenumber: 'INTEGER', quantity: 'DOUBLE',
  extendedprice: 'DOUBLE', discount: 'DOUBLE', tax: 'DOUBLE', returnflag: 'VARCHAR', linestatus: 'VARCHAR',
  shipdate: 'DATE', commitdate: 'DATE', receiptdate: 'DATE', shipinstruct: 'VARCHAR', shipmode: 'VARCHAR',
  comment: 'VARCHAR', unused: 'VARCHAR'
});

CREATE MACRO orders(path) AS TABLE
FROM read_csv(path, delim = '|', header = false, quote = '', auto_detect = false, columns = {
  orderkey: 'INTEGER', custkey: 'INTEGER', orderstatus: 'VARCHAR', totalprice: 'DOUBLE', orderdate: 'DATE',
  orderpriority: 'VARCHAR', clerk: 'VARCHAR', shippriority: 'INTEGER', comment: 'VARCHAR', unused: 'VARCHAR'
});

SELECT event."user".country, sum(price * quantity)
FROM read_ndjson($1,
  columns = {type: 'VARCHAR', "user": 'STRUCT(country VARCHAR)', price: 'DOUBLE', quantity: 'INTEGER'}) AS event
WHERE type = 'purchase'
GROUP BY ALL

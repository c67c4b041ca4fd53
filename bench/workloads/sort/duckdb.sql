COPY (
  FROM read_csv($1, header = false, quote = '', auto_detect = false,
    columns = {id: 'BIGINT', name: 'VARCHAR', amount: 'VARCHAR'})
  ORDER BY id
) TO $2 (FORMAT csv, HEADER false)

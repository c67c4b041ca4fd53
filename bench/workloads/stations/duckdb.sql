SELECT station, min(value), avg(value), max(value)
FROM read_csv($1, delim = ';', header = false, quote = '', auto_detect = false,
  columns = {station: 'VARCHAR', value: 'DOUBLE'})
GROUP BY station

SELECT count(DISTINCT visitor)
FROM read_csv($1, header = false, quote = '', auto_detect = false, columns = {visitor: 'VARCHAR'})

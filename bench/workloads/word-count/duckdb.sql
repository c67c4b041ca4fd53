SELECT word, count(*) AS uses
FROM (
  SELECT unnest(string_split(line, ' ')) AS word
  FROM read_csv($1, delim = e'\x01', header = false, quote = '', auto_detect = false, columns = {line: 'VARCHAR'})
)
WHERE word <> ''
GROUP BY word
ORDER BY uses DESC
LIMIT 10

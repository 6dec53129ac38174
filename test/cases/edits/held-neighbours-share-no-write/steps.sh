# A neighbour that would not be applied alone has no part in a shared write either.
touch /srv/conf
line() { echo "- { type: file_line, title: $1, parameters: { path: /srv/conf, line: $1, ${2:-} } }"; }
{
  echo '- { type: exec, title: bad, parameters: { command: /bin/false } }'
  echo '- { type: schedule, title: not, parameters: { period: never } }'
  line a; line noop 'noop: true'; line b; line tagged 'tag: risky'; line c; line scheduled 'schedule: not'
  line d; line dependent "require: 'Exec[bad]'"; line further "require: 'File_line[dependent]'"; line e
} | catalog site.yaml
apply site.yaml --skip-tags risky; show /srv/conf

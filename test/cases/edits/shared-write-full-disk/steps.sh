# If the disk has no room for a shared write, the edits that fit are still made, and only they are reported and refresh.
mkdir /srv/small && mount -t tmpfs -o size=16k small /srv/small
echo there >/srv/small/conf
{
  echo "- { type: file_line, title: one, parameters: { path: /srv/small/conf, line: one } }"
  echo "- { type: file_line, title: long, parameters: { path: /srv/small/conf, line: $(printf 'x%.0s' {1..20000}) } }"
  echo "- { type: file_line, title: later, parameters: { path: /srv/small/conf, line: later, require: 'File_line[long]' } }"
  echo "- { type: file_line, title: two, parameters: { path: /srv/small/conf, line: two } }"
  for name in one long later two; do
    echo "- { type: exec, title: $name, parameters: { command: /bin/touch /run/refreshed-$name, refreshonly: true, subscribe: 'File_line[$name]' } }"
  done
} | catalog site.yaml
apply site.yaml; log 'line: set|^Error'
show /srv/small/*; echo /run/refreshed-*

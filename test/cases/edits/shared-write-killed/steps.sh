# A run that is killed just after a shared write still owes the refresh of each neighbour that changed.
mkdir /srv/app; echo there >/srv/app/conf
{
  for line in one there two; do echo "- { type: file_line, title: $line, parameters: { path: /srv/app/conf, line: $line } }"; done
  for line in one there two; do
    echo "- { type: exec, title: $line, parameters: { command: /bin/touch /run/refreshed-$line, refreshonly: true, subscribe: 'File_line[$line]' } }"
  done
} | catalog site.yaml
WRAP='strace -f -qq -o /dev/null -P /srv/app -e inject=fsync:signal=KILL' apply site.yaml 2>/dev/null
show /srv/app/conf
apply site.yaml; echo /run/refreshed-*

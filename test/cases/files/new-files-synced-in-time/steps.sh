# Many new files share a sync. It comes before a command, a removal, a write of the state and the end of the run.
unwritten 0
echo old >/srv/old
many() { for n in $(seq "$2"); do echo "- { type: file, title: /srv/$1$n, parameters: { content: x${3:-} } }"; done; }
{
  many a 80
  echo '- { type: exec, title: /bin/true }'
  many b 40
  echo '- { type: file, title: /srv/old, parameters: { ensure: absent, backup: false } }'
  many c 3
  many d 40 ', notify: "Exec[idle]"'
  echo '- { type: exec, title: idle, parameters: { command: /bin/false, onlyif: /bin/false, refreshonly: true } }'
  many e 40
} | catalog site.yaml
steps() {
  sed -nE -e 's/.*rename.*"[^"]*\/([a-e])[0-9]+".*/new \1/p; s/.*fsync\(.*\/srv\/([a-e])[0-9]+>.*/fsync \1/p' \
    -e 's/.*syncfs\(.*/syncfs/p; s/.*execve\("\/bin\/true".*/command/p; s/.*unlink.*\/old".*/removal/p' \
    -e 's/.*rename.*\/state\.json".*/state/p' /run/trace | uniq | xargs -d '\n' printf '  %s\n'
}
WRAP='strace -fqqy -o /run/trace -e trace=fsync,syncfs,execve,/^rename,/^unlink' apply site.yaml; steps
echo "synced before their rename: $(grep -c 'fsync(.*/srv/\.catalog-agent' /run/trace)"
ls /var/lib/catalog-agent/unsynced.json 2>/dev/null

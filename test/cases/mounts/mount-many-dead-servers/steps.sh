# Dead servers are probed together and once; a dead share can be retired; recursion does not touch one.
servers=()
for name in a b c d; do
  mkdir -p /srv/export-$name /srv/nas/$name
  bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export-$name /srv/nas/$name & servers+=($!)
  await mountpoint -q /srv/nas/$name
done
useradd -d /srv/nas/c/ada ada; kill -STOP "${servers[@]}"
catalog site.yaml <<YAML
- { type: file, title: /srv/nas, parameters: { recurse: true, purge: true } }
- { type: file, title: [/srv/nas/a/1, /srv/nas/a/2], parameters: { content: x } }
- { type: exec, title: /bin/true, parameters: { cwd: /srv/nas/b } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: mount, title: /srv/nas/d, parameters: { ensure: absent } }
- { type: file, title: /srv/independent, parameters: { content: x } }
YAML
WRAP='strace -f -qq -e trace=execve,kill -o /run/trace' apply site.yaml --probe-timeout 2; log '^[EMF]'
grep -oE '"--file-system", "--", "[^"]*"' /run/trace | sort -u | wc -l
kill -CONT "${servers[@]}"

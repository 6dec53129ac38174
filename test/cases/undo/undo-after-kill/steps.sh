# A run that was killed is taken back as far as it got, wherever that was. So is an undo that was killed.
prepare() {
  rm -rf /srv/s /var/lib/catalog-agent; mkdir -p /srv/s/tree/deep; echo old | tee /srv/s/{f,tree/deep/g} >/dev/null
  chown -R daemon /srv/s/tree; chmod 4755 /srv/s/f; tree /srv/s >/run/before
}
killed_at() { WRAP="strace -qq -o /dev/null -e inject=/^f?${1%:*}(at)?\$:signal=KILL:when=${1#*:}" "${@:2}" >/dev/null 2>&1; }
catalog site.yaml <<'YAML'
- { type: file, title: /srv/s/f, parameters: { content: "new\n", owner: daemon } }
- { type: file_line, title: more, parameters: { path: /srv/s/f, line: new } }
- { type: file, title: /srv/s/tree, parameters: { ensure: file, force: true } }
- { type: file, title: /srv/s/d, parameters: { ensure: directory, owner: daemon, mode: 0700 } }
- { type: file, title: /srv/s/d/f, parameters: { content: x } }
YAML
for call in rename:{2..7} unlink:{1..3} fchown:1 chown:1 chmod:1 fsync:{3,6}; do
  prepare; killed_at $call apply site.yaml
  undo >/dev/null; tree /srv/s | diff /run/before -
  prepare; apply site.yaml >/dev/null; killed_at $call undo 1; undo >/dev/null; undo 1; tree /srv/s | diff /run/before -
done | uniq
cat >>site.yaml <<'YAML'
- { type: exec, title: "/bin/kill -9 $PPID" }
YAML
prepare; apply site.yaml 2>/dev/null; $TOOL history | grep -c unfinished; undo; said 'as far as'; tree /srv/s | diff /run/before -

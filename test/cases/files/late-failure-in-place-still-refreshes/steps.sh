# A file that is a mount is written in place. If its sync fails, the content has changed, so the next run still refreshes.
echo old >/run/real; : >/srv/conf; mount --bind /run/real /srv/conf
catalog site.yaml <<'YAML'
- { type: file, title: /srv/conf, parameters: { content: "new\n", notify: "Exec[reload]" } }
- { type: exec, title: reload, parameters: { command: /bin/echo ran >>/run/count, refreshonly: true } }
YAML
WRAP='strace -o /dev/null -P /srv/conf -e trace=fsync -e inject=fsync:error=EIO' apply site.yaml
cat /srv/conf; show /run/count
apply site.yaml; cat /run/count

# `restore --to` replaces only a regular file, and the copy of a secret file is secret.
printf 'password=hunter2hunter2\nport=1\n' >/srv/f
catalog one.yaml <<<'- {type: file, title: /srv/f, parameters: {content: v2, show_diff: false}}'
apply one.yaml
# Stand-ins for /dev/null and /dev/stdout; the real ones are shared with the machine.
mknod /srv/null c 1 3
ln -s /proc/self/fd/1 /srv/stdout
for to in /srv/null /srv/stdout; do
  $TOOL restore /srv/f --to $to >/dev/null 2>&1
  stat -c '%n: %F' $to
done
$TOOL restore /srv/f --to /srv/f.old >/dev/null
catalog two.yaml <<<'- {type: file_line, title: p, parameters: {path: /srv/f.old, line: port=2, match: ^port}}'
apply two.yaml --show-diff
said hunter2

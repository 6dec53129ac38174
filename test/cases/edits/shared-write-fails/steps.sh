# If the write that neighbours share fails, each that had a change fails, none is reported as changed, and no refresh is owed.
mkdir /srv/locked && mount -t tmpfs locked /srv/locked
echo there >/srv/locked/conf; chattr +i /srv/locked/conf
for line in one there two; do
  echo "- { type: file_line, title: $line, parameters: { path: /srv/locked/conf, line: $line } }"
done | catalog site.yaml
echo "- { type: exec, title: e, parameters: { command: /bin/touch /run/refreshed, refreshonly: true, subscribe: 'File_line[two]' } }" >>site.yaml
apply site.yaml; log '^Error' | grep -o 'File_line\[[a-z]*\]'; said 'line: set'
chattr -i /srv/locked/conf; printf '%s\n' one two >>/srv/locked/conf
apply site.yaml; echo /run/refreshed*

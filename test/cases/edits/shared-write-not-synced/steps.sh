# A file that is a mount, as /etc/hosts is in a container, is written in place. If that fails when the text is already there,
# each neighbour that had a change fails, though its plan would now find nothing to do.
echo there >/run/conf; touch /srv/conf; mount --bind /run/conf /srv/conf
for line in one there two; do
  echo "- { type: file_line, title: $line, parameters: { path: /srv/conf, line: $line } }"
done | catalog site.yaml
WRAP='strace -f -qq -o /dev/null -P /srv/conf -e inject=fsync,fdatasync:error=EIO' apply site.yaml
log '^Error' | grep -o 'File_line\[[a-z]*\]'; said 'line: set'; show /srv/conf

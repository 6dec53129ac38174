# The copy, its header and the journal are on the disk before the file is replaced, and the store's directory is synced once.
echo '- { type: file, title: /srv/f, parameters: { content: new } }' | catalog site.yaml
for state in /var/state /run/state; do
  echo old >/srv/f
  WRAP='strace -fqqy -o /run/trace -e trace=fsync,/^rename' apply site.yaml --state-dir $state >/dev/null
  sed -nE -e '/rename.*\/f"/ { s/.*/replaced/p; q }' -e '/fsync/!d' \
    -e 's/.*\/backup\.tmp>.*/copy/p; s/.*\/backups\/.*\.json>.*/header/p; s/.*\/backups>.*/store/p' \
    -e 's/.*\.jsonl>.*/journal/p; s/.*\/srv\/\.catalog-agent.*/new/p' /run/trace | xargs
done

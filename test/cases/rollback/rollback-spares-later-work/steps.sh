# A rollback that must leave something alone does the rest, says so, and fails the status.
echo old | tee /srv/a >/srv/b
echo '- { type: file, title: [/srv/a, /srv/b], parameters: { content: "new\n" } }' | catalog site.yaml
apply site.yaml --rollback --check 'echo mine >/srv/a; false'; said '/srv/a is left alone'; said 'only in part'
cat /srv/a /srv/b
status; said 'partly taken back'

# A large tree folds by kind, and whoever asks for diffs sees every edit.
mkdir tree /srv/jobs
for i in $(seq 41); do echo new >"tree/$i"; echo old >"/srv/jobs/$i"; done
echo '* * * * * root /bin/evil' >tree/added
echo mine >/srv/jobs/precious
catalog site.yaml <<<'- { type: file, title: /srv/jobs, parameters: { ensure: directory, recurse: true, purge: true, source: tree } }'
apply site.yaml --noop; said 'content of 41 entries'; said /srv/jobs/added; said /srv/jobs/precious
apply site.yaml --noop --show-diff; said /bin/evil; grep -c '^+new' "$LOG"

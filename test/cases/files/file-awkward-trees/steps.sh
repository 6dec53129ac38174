# Any name and any depth can be copied, re-owned and purged.
mkdir -p '/srv/src/[a]*' /srv/stale
touch '/srv/src/[a]*/{x,y}?' $'/srv/src/caf\xe9' $'/srv/src/new\nline' /srv/src/-rf $'/srv/stale/\xff\xfe'
ln -s /etc /srv/stale/link; ln -s $'\xff' /srv/src/raw-link; mkfifo /srv/stale/fifo
(cd /srv/stale && node -e 'for (let i = 0; i < 3000; i++) { fs.mkdirSync("dd"); process.chdir("dd"); } fs.writeFileSync("f", "")')
catalog own.yaml <<'YAML'
- { type: file, title: /srv/stale, parameters: { recurse: true, owner: daemon, loglevel: debug } }
- { type: file, title: /srv/copy, parameters: { source: /srv/src, recurse: true } }
- { type: file, title: /srv/src/inner, parameters: { source: /srv/src, recurse: true, loglevel: debug } }
YAML
WRAP='prlimit --nofile=256' apply own.yaml; log
find /srv/stale ! -user daemon | wc -l; stat -c %U /etc; diff -r --no-dereference -x inner /srv/src /srv/copy && echo same
catalog purge.yaml <<<'- { type: file, title: /srv/stale, parameters: { recurse: true, purge: true, force: true, loglevel: debug } }'
apply purge.yaml --noop; LIMIT=300 apply purge.yaml; show /srv/stale; ls -A /srv/stale

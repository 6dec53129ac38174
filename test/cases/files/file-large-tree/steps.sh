# 100,000 entries and a file larger than the heap are walked, compared and removed within a small heap.
mkdir /srv/spool; (cd /srv/spool && seq 100000 | xargs touch); truncate -s 300M /srv/big
catalog site.yaml <<'YAML'
- { type: file, title: /srv/spool, parameters: { recurse: true, purge: true, loglevel: debug } }
- { type: file, title: /srv/copy, parameters: { source: /srv/big } }
YAML
export NODE_OPTIONS=--max-old-space-size=96 LIMIT=300
apply site.yaml; log; find /srv/spool | wc -l; cmp /srv/big /srv/copy && echo same
apply site.yaml

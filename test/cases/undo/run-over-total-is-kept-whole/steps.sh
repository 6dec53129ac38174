# A run whose copies are larger than the whole store may be can still be taken back.
mkdir /srv/d; for n in {1..6}; do head -c 500k /dev/urandom >/srv/d/$n; done; before=$(cat /srv/d/* | cksum)
catalog site.yaml <<<'- { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }'
apply site.yaml --backup-total-mib 1; undo
[[ $(cat /srv/d/* | cksum) == "$before" ]] && echo 'as before'

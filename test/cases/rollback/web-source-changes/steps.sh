# A catalog that was taken back is tried again once a source on the web changes, whatever the server says of its files.
serve; for name in summed etag bare; do echo 1 >/run/www/$name; done
catalog site.yaml <<'END'
- { type: file, title: /srv/summed, parameters: { source: "http://127.0.0.1:8080/summed/summed" } }
- { type: file, title: /srv/etag, parameters: { source: "http://127.0.0.1:8080/etag/etag" } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: "http://127.0.0.1:8080/bare/bare" } }
END
# attempt WHAT COMMAND...: whether the catalog, whose check always fails, is run or refused.
attempt() { "${@:2}" --rollback --check /bin/false >/dev/null; grep -q 'has not changed since' $LOG && echo "$1: refused" || echo "$1: tried"; }
attempt first apply site.yaml
touch /run/www/*; attempt touched apply site.yaml
for name in summed etag bare; do echo 2 >/run/www/$name; attempt $name apply site.yaml; done
ls -A /srv

# Whatever goes wrong with a download, the old file stays, no temporary file is left, and no password shows.
serve; echo new >/run/www/a; export TMPDIR=/run/tmp; mkdir $TMPDIR
for style in cut broken missummed loop private; do
  echo old >/srv/$style
  echo "- { type: file, title: /srv/$style, parameters: { source: ['http://127.0.0.1:8080/$style/a?token=t0ken', /etc/hostname] } }"
done | catalog site.yaml
apply site.yaml; log; cat /srv/* | uniq -c; ls -A /srv $TMPDIR
catalog closed.yaml <<'YAML'
- { type: file, title: /srv/cut, parameters: { source: "http://127.0.0.1:9/a" } }
- { type: file, title: /srv/private, parameters: { source: "http://ada:s3cr%40t@127.0.0.1:8080/private/a" } }
- { type: file, title: /srv/loop, parameters: { source: "http://ada:s3cr%40t@127.0.0.1:8080/elsewhere/a" } }
YAML
apply closed.yaml --show-diff; log; grep -rc s3cr /var/lib/catalog-agent/*.json | grep -v ':0'
catalog bad.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { source: "http://", ensure: file } }
- { type: file, title: /srv/b, parameters: { source: "http://127.0.0.1:8080/bare/a", ensure: directory } }
- { type: file, title: /srv/c, parameters: { source: "http://127.0.0.1:8080/bare/a", checksum: md5, checksum_value: abc } }
YAML
apply bad.yaml; log ^Error
cp /run/www/{a,headless}
catalog odd.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { source: "http://127.0.0.1:8080/bare/headless" } }
- { type: file, title: /srv/b, parameters: { source: !sensitive "http://127.0.0.1:8080/bare/t0ken?a=1" } }
YAML
apply odd.yaml; cat /srv/a
echo '- { type: file, title: /srv/c, parameters: { source: "http://ada:t0ken/x@127.0.0.1:8080/a" } }' | catalog slash.yaml
apply slash.yaml; grep -c t0ken /run/all.log

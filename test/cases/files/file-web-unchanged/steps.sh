# Nothing is downloaded while the server's version and the file are the same. Drift is repaired, and can be restored.
serve; echo one >/run/www/a; touch -d 2020-01-01 /run/www/a
catalog site.yaml <<YAML
- { type: file, title: /srv/dated, parameters: { source: "http://127.0.0.1:8080/dated/a" } }
- { type: file, title: /srv/etag, parameters: { source: "http://127.0.0.1:8080/etag/a" } }
- { type: file, title: /srv/gzip, parameters: { source: "http://127.0.0.1:8080/gzip/a", replace: false } }
- { type: file, title: /srv/checked, parameters: { source: "http://127.0.0.1:8080/bare/a", checksum_value: $(sha512sum </run/www/a | cut -c-128) } }
YAML
predicts site.yaml; cat /srv/* | uniq -c; : >/run/requests
apply site.yaml; requests
echo mine | tee /srv/{dated,etag} >/srv/checked
apply site.yaml --noop --show-diff; log '^[-+][mo]' | sort | uniq -c; cat /srv/dated
apply site.yaml; cat /srv/* | uniq -c
$TOOL restore /srv/etag >/dev/null; cat /srv/etag
catalog parts.yaml <<'YAML'
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: ["http://127.0.0.1:8080/bare/none", "http://127.0.0.1:8080/bare/a"] } }
YAML
apply parts.yaml; cat /srv/whole

# A server that compresses, or answers only clients that accept gzip, gives the published bytes, and is not asked for them twice.
serve; echo listed >/run/www/list
for style in insisting squeezing; do
  echo "- { type: file, title: /srv/$style, parameters: { source: 'http://127.0.0.1:8080/$style/list' } }"
done | catalog site.yaml
apply site.yaml; cat /srv/{insisting,squeezing}; requests >/dev/null
apply site.yaml; requests | grep squeezing

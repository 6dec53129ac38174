# A zip behind a password is checked against a list of checksums, and fetched once.
serve
cd /run/www && echo hello >page && zip -q site.zip page && mkdir /srv/www
{ sha256sum page; sha256sum page | sed s/page/site.zip/; } >SUMS
catalog site.yaml <<'END'
  - type: archive
    title: /srv/site.zip
    parameters:
      source: http://localhost:8080/private/site.zip
      checksum_url: http://localhost:8080/private/SUMS
      username: ada
      password: s3cr@t
      extract: true
      extract_path: /srv/www
END
apply site.yaml --noop
requests
apply site.yaml
said 'but should have'
find /srv | sort
sha256sum page site.zip >SUMS && : >/run/requests
apply site.yaml
requests
show /srv/www/page
stat -c %a /srv/site.zip
apply site.yaml
requests
grep -rlE 's3cr(@|%40)t' /run/all.log /var/lib/catalog-agent
catalog site.yaml <<<'  - { type: archive, title: /srv/site.zip, parameters: { ensure: absent } }'
apply site.yaml
find /srv | sort

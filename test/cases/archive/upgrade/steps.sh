# An application that was unpacked by hand survives a purge, a failed upgrade, a good one and a rebuilt archive.
mkdir -p /run/src/app/lib /srv/p && cd /run/src
touch app/v1 app/lib/x && cp -r app /srv/p && touch /srv/p/app/data /srv/p/stray
site() {
  catalog site.yaml <<END
  - { type: file, title: /srv/current, parameters: { ensure: link, target: /srv/p/app/v$1 } }
  - { type: file, title: /srv/p, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
  - type: archive
    title: /srv/app-$1.tar
    parameters: { source: app.tar, checksum: "$(sha256sum <app.tar | cut -c-64)", extract: true, extract_path: /srv/p, creates: /srv/p/app/v$1 }
END
}
tar -cf app.tar app && site 1
apply site.yaml
site 2 && touch app/v2 && tar -cf app.tar app
apply site.yaml --noop
said 'but should have'
apply site.yaml
readlink /srv/current
site 2
apply site.yaml
touch app/rebuilt && tar -cf app.tar app && site 2
apply site.yaml
apply site.yaml
find /srv/p -type f | sort

# Half a data file, behind a link, would make a purge delete what its other half declares. Repairs go on meanwhile.
mkdir /run/data; printf '%s\n' names: '- one' '- two' >/run/data/v1.yaml; ln -s /run/data/v1.yaml names.yaml
cat >site.yaml <<'END'
data: [names.yaml]
resources:
  - { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
  - { type: file, title: "/srv/d/${{ name }}", for_each: { name: "${{ names }}" }, parameters: { content: x } }
END
watch_catalog site.yaml
exec 3>names.yaml; printf '%s\n' names: '- one' >&3
sleep 2; rm /srv/d/one; await test -e /srv/d/one; echo "meanwhile: $(ls /srv/d | xargs)"
printf '%s\n' '- two' '- three' >&3; sleep 1; exec 3>&-
await test -e /srv/d/three; echo "afterwards: $(ls /srv/d | xargs)"
said error; end_watch

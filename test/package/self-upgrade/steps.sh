# A run that replaces or removes the agent goes on with the files that it began with. What follows the package needs
# the diff library, the child for network filesystems, and Ruby. Every file of the newer package is rubbish.
. ../helpers.sh; without_node
dpkg-deb --raw-extract "$PACKAGES"/second/*.deb /srv/spoilt
find /srv/spoilt/usr/lib/catalog-agent -type f -exec sh -c 'for file; do echo "not a program" >"$file"; done' - {} +
dpkg-deb -Znone --build /srv/spoilt /srv/spoilt.deb >/dev/null
mkdir /srv/export /srv/nas /srv/entries
for parameters in 'ensure: latest, provider: dpkg, source: /srv/spoilt.deb' 'ensure: purged'; do
  dpkg --install "$PACKAGES"/first/*.deb >/dev/null 2>&1
  echo old >/srv/conf; rm -f /srv/export/* /srv/entries/*
  catalog site.yaml <<YAML
- { type: package, title: catalog-agent, parameters: { $parameters } }
- { type: file, title: /srv/conf, parameters: { content: "new\n" } }
- { type: exec, title: /usr/bin/bindfs /srv/export /srv/nas }
- { type: file, title: /srv/nas/file, parameters: { content: remote } }
- { type: entry, title: first, parameters: { value: one } }
YAML
  with_ruby site.yaml --show-diff; said +new; installed catalog-agent; cat /srv/export/file /srv/entries/first; echo
  jq -r .status /var/lib/catalog-agent/last_run_report.json; umount /srv/nas
done

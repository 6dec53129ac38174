# A package without a Node asks for the distribution's, runs on it, and can take over from one that had its own.
dpkg-deb --field "$PACKAGES"/system/*.deb Depends; rpm -qp --requires "$PACKAGES"/system/*.rpm | grep -E 'node|libc'
[[ -e /usr/bin/node ]] || ln -s "$(command -v node)" /usr/bin/node
dpkg --install "$PACKAGES"/first/*.deb >/dev/null
dpkg --install --force-depends "$PACKAGES"/system/*.deb >/dev/null 2>&1; show /usr/lib/catalog-agent/bin/node
catalog site.yaml <<<'- { type: file, title: /srv/conf, parameters: { content: new } }'
apply site.yaml; show /srv/conf

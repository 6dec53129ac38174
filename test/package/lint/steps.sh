# lintian's errors, the overridden ones too, and what the private Node asks of the host.
lintian --allow-root --no-override "$PACKAGES"/first/*.deb | grep ^E: | cut -d' ' -f3
lintian --allow-root --fail-on error "$PACKAGES"/first/*.deb >&2 && echo 'lintian passes it'
dpkg-deb --extract "$PACKAGES"/first/*.deb /srv/first
readelf --version-info /srv/first/usr/lib/catalog-agent/bin/node | grep -oE 'GLIBC_[0-9.]+' | sort -V | tail -n 1
readelf --dynamic /srv/first/usr/lib/catalog-agent/bin/node | grep -oP 'NEEDED.*\[\K[^.]*' | grep -vE '^(ld-linux.*|lib(c|dl|m|pthread))$' | sort | xargs

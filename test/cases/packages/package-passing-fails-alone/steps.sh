# If the call for packages that have passed files fails, each is tried in its turn, and only the bad one fails.
deb alpha 1.0; deb beta 1.0; deb broken 1.0 'Depends: nowhere'; deb gamma 1.0; publish
stand_in apt-get <<<'echo "call: $*" | sed -E "s/ .* install//" >>/run/calls; exec /usr/bin/apt-get "$@"'
for name in alpha beta broken gamma; do
  echo "- { type: package, title: $name }"
  echo "- { type: file, title: /srv/$name.conf, parameters: { content: x, require: 'Package[$name]' } }"
done | catalog site.yaml
apply site.yaml; cat /run/calls; installed alpha beta gamma; ls /srv/*.conf

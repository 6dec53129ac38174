# A shared call fails after unpacking. The first package's own call finishes the last too, which still counts as changed.
deb alpha 1.0; deb gamma 1.0
mkdir -p /run/deb/beta-1.0/DEBIAN; printf '#!/bin/sh\nexit 1\n' | install /dev/stdin /run/deb/beta-1.0/DEBIAN/preinst
deb beta 1.0; publish
catalog site.yaml <<'YAML'
- { type: package, title: alpha }
- { type: file, title: /srv/alpha.conf, parameters: { content: x, require: "Package[alpha]" } }
- { type: package, title: beta }
- { type: package, title: gamma, parameters: { notify: "Exec[/bin/touch /srv/told]" } }
- { type: exec, title: /bin/touch /srv/told, parameters: { refreshonly: true } }
YAML
apply site.yaml; installed alpha gamma; log 'ensure: .* -> present' | cut -d' ' -f1; ls /srv/told

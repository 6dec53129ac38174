# apt, against a repository on local disk: one call for those that are ready, a failure pinned on the right one.
deb alpha 1.0; deb alpha 2.0; deb beta 1.0 'Provides: virtual-thing'; deb gamma 1.0; deb delta 1.0
printf '#!/bin/sh\nread -r answer; useradd -r -m svc\n' >/run/postinst; deb with-user 1.0; publish
stand_in apt-get <<<'echo "apt-get ${*: -4}" | grep -oE "(install|remove|purge) .*" >>/run/events; exec /usr/bin/apt-get "$@"'
events() { cat /run/events; : >/run/events; }
catalog site.yaml <<'YAML'
- { type: package, title: alpha, parameters: { ensure: "1.0", mark: hold } }
- { type: file, title: /home/svc/note, parameters: { content: x, owner: svc, require: "Package[with-user]" } }
- { type: package, title: [beta, with-user] }
YAML
apply site.yaml --noop; log; installed alpha
apply site.yaml; events; installed alpha beta; show /home/svc/note; apply site.yaml
echo mine >/etc/alpha.conf
catalog site.yaml <<'YAML'
- { type: package, title: alpha, parameters: { ensure: latest } }
- { type: package, title: [virtual-thing, gamm., gamma] }
- { type: file, title: /srv/needs-it, parameters: { content: x, require: "Package[gamm.]" } }
YAML
apply site.yaml; log '^[EPS]' | sed "s/'apt-get.*'/APT/"; events; installed alpha gamma; cat /etc/alpha.conf
catalog site.yaml <<'YAML'
- { type: package, title: alpha, parameters: { ensure: "1.0", mark: none, configfiles: replace } }
- { type: package, title: beta, parameters: { ensure: absent } }
- { type: package, title: gamma, parameters: { ensure: purged } }
- { type: package, title: delta, parameters: { source: /srv/repo/delta_1.0.deb, provider: dpkg, ensure: held } }
YAML
perl -MFcntl -e 'open F, ">/var/lib/dpkg/lock-frontend"; fcntl F, F_SETLK, my $lock = pack "s x30", F_WRLCK or die; open G, ">/run/held"; sleep 3' &
await test -e /run/held
apply site.yaml; installed alpha beta gamma delta; apply site.yaml

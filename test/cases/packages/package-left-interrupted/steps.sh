# What a killed dpkg left is finished before the next install, and packages with other options keep their turn.
printf '#!/bin/sh\n[ -e /run/killed ] || { touch /run/killed; kill -KILL $PPID; }\n' >/run/postinst
deb half 1.0
for name in first second third; do printf '#!/bin/sh\necho %s >>/run/order\n' $name >/run/postinst; deb $name 1.0; done
publish
{ dpkg -i /srv/repo/half_1.0.deb; } >/dev/null 2>&1
apt-get -y install first 2>&1 | grep -o 'dpkg was interrupted'
catalog site.yaml <<'END'
  - { type: package, title: first }
  - { type: package, title: second, parameters: { install_options: --no-install-recommends } }
  - { type: package, title: third }
END
apply site.yaml; installed half; xargs </run/order
apply site.yaml

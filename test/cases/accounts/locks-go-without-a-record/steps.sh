# With the state directory's disk full, an account is still shut: by its password, its expiry, its shell, or as a leaver.
for name in ada bob cy dora; do useradd -s /bin/sh -p '$6$salt$hash' $name; done; busy dora >/dev/null
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=64k,mode=700 state /var/lib/catalog-agent
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
catalog site.yaml <<'YAML'
- { type: user, title: ada, parameters: { password: '!' } }
- { type: user, title: bob, parameters: { expiry: 1970-01-03 } }
- { type: user, title: cy, parameters: { shell: /usr/sbin/nologin } }
- { type: user, title: dora, parameters: { ensure: absent } }
YAML
apply site.yaml; getent shadow ada bob dora | cut -d: -f1,2,8; getent passwd cy | cut -d: -f7; kill $!

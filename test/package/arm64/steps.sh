# The package for arm64, under an emulator. The programs that the agent starts are this machine's own.
. ../helpers.sh; without_node
dpkg-deb --field "$PACKAGES"/arm64/*.deb Architecture; rpm -qp --qf '%{ARCH}\n' "$PACKAGES"/arm64/*.rpm
dpkg-deb --extract "$PACKAGES"/arm64/*.deb /srv/deb; mkdir /srv/rpm; rpm2archive - <"$PACKAGES"/arm64/*.rpm | tar -xzC /srv/rpm
diff -r /srv/{deb,rpm}/usr/lib && echo 'both hold the same program'
# The emulator's -L would also show the agent that directory's bin as /bin.
ln -s /usr/aarch64-linux-gnu/lib/ld-linux-aarch64.so.1 /lib/; cp -a /usr/aarch64-linux-gnu/lib/. /lib/aarch64-linux-gnu
node="qemu-aarch64 /srv/deb/usr/lib/catalog-agent/bin/node"
$node -p process.arch
TOOL="$node /srv/deb/usr/lib/catalog-agent/dist/agent.js" LIMIT=300
echo old >/srv/conf; mkdir -p /srv/old/deep; ln -s /srv/conf /srv/old/deep/link
catalog site.yaml <<YAML
- { type: user, title: app, parameters: { ensure: present, managehome: true } }
- { type: ssh_authorized_key, title: app, parameters: { user: app, type: ssh-ed25519, key: $A } }
- { type: mount, title: /srv/cache, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: /srv/cache/ready, parameters: { owner: app, content: "yes" } }
- { type: file, title: /srv/conf, parameters: { mode: "0600" } }
- { type: file, title: /srv/old, parameters: { ensure: absent, force: true } }
- { type: exec, title: /bin/touch /srv/done, parameters: { creates: /srv/done } }
YAML
predicts site.yaml; apply site.yaml; mounted /srv/cache; show /srv/{cache/ready,conf,old,done}; keys ~app/.ssh/authorized_keys

# What --skip-unsupported leaves out is still declared, so no purge removes it.
useradd -m -u 4700 ada; mkdir -p /home/ada/.ssh /srv/d; touch /srv/d/{kept,stale}
echo "ssh-ed25519 $A laptop" >/home/ada/.ssh/authorized_keys; chown -R ada: /home/ada
catalog site.yaml <<'YAML'
- { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: file, title: /srv/d/kept, parameters: { source: "ftp://example.invalid/x" } }
- { type: user, title: ada, parameters: { password: { __ptype: Deferred, name: lookup } } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: { __ptype: Deferred, name: lookup } } }
- { type: resources, title: [user, ssh_authorized_key], parameters: { purge: true, unless_system_user: 4699 } }
YAML
apply site.yaml; log ^Error
apply site.yaml --skip-unsupported; log
ls /srv/d; id -un ada; keys /home/ada/.ssh/authorized_keys

# Later content gets no earlier owner, a key file that cannot be written keeps the others, and a redo shows no secret.
real_key A; real_key B; useradd -m -p '*' ada; mkdir /srv/keys; mount -t tmpfs -o mode=755 tmpfs /srv/keys
echo 'AuthorizedKeysFile .ssh/authorized_keys /srv/keys/%u' >/etc/ssh/sshd_config.d/store.conf; echo "ssh-ed25519 $A old" >/srv/keys/ada
echo true >/srv/tool; chmod 4755 /srv/tool; echo old >/srv/conf
catalog site.yaml <<YAML
- { type: file, title: /srv/tool, parameters: { owner: ada, mode: 4755 } }
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, type: ssh-ed25519, key: $B } }
YAML
apply site.yaml; echo hers >/srv/tool; chmod 4755 /srv/tool; mount -o remount,ro /srv/keys
undo; show /srv/tool; login ada B; $TOOL enable >/dev/null
catalog secret.yaml <<'YAML'
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: !sensitive hunter66, fstype: tmpfs } }
- { type: exec, title: never, parameters: { command: !sensitive /bin/hunter55, refreshonly: true } }
- { type: file, title: /srv/conf, parameters: { content: "run /bin/hunter55\n" } }
YAML
apply secret.yaml; : >/run/all.log
for _ in 1 2 3; do undo --noop; undo --show-diff; done | sort -u; $TOOL history | cat - /run/all.log | grep -c hunter

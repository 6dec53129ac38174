# A run replaces the only administrator. A third account has a key, but cannot become root.
real_key A; real_key B; mkdir -p /etc/sudoers.d; useradd -m -p '*' -G sudo ada; useradd -m -p '*' backups
for name in ada backups; do echo "ssh-ed25519 $A $name" | put $name /home/$name/.ssh/authorized_keys; done
catalog site.yaml <<END
- { type: file, title: /srv/extra, parameters: { content: x } }
- { type: user, title: bob, parameters: { managehome: true, password: "*" } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $B } }
- { type: file, title: /etc/sudoers.d/bob, parameters: { mode: "0440", content: "bob ALL=(ALL) NOPASSWD: ALL\\n" } }
- { type: user, title: ada, parameters: { expiry: "2001-01-01" } }
END
apply site.yaml --rollback --check /bin/false; said 'because no administrator could log in without it'
login ada A; login bob B; cat /etc/sudoers.d/bob; show /srv/extra
$TOOL undo 1 >"$LOG" 2>&1; echo "undo: exit $?"
login ada A; account bob; show /etc/sudoers.d/bob

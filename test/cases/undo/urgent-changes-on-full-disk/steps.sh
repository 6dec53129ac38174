# With no room for any record, a tidy, the revocation of a key and the lock of an account still go ahead.
useradd -m ada; useradd -p '$6$salt$hash' bob; printf 'ssh-ed25519 %s\n' "$A old" "$B kept" | put ada /home/ada/.ssh/authorized_keys
mkdir /srv/logs; echo line >/srv/logs/a.log
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=64k,mode=700 state /var/lib/catalog-agent
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
catalog site.yaml <<'YAML'
- { type: tidy, title: /srv/logs, parameters: { recurse: 1, matches: "*.log" } }
- { type: ssh_authorized_key, title: old, parameters: { ensure: absent, user: ada } }
- { type: user, title: bob, parameters: { password: "!" } }
YAML
apply site.yaml; show /srv/logs/a.log; keys /home/ada/.ssh/authorized_keys; getent shadow bob | cut -d: -f2

# A person joins, leaves, comes back by an undo, and is removed.
real_key A
site() { printf '%s\n' 'include: { library: [person, sudo_rule] }' 'resources:' "$@" >/run/site.yaml; }
person() { site "- { type: person, title: ada.l, parameters: { ensure: $1, groups: users, sudo: passwordless, keys: 'ssh-ed25519 $A laptop' } }"; }
can() { if setpriv --reuid=ada.l --regid=users --clear-groups sudo -n "$@" >/dev/null 2>&1; then echo "may $*"; else echo "may not $*"; fi; }
person present; apply /run/site.yaml --noop; apply /run/site.yaml; apply /run/site.yaml
login ada.l A; can true; id -nG ada.l; ls /etc/sudoers.d | grep person
person locked; apply /run/site.yaml; apply /run/site.yaml
login ada.l A; can true; id -nG ada.l; keys /home/ada.l/.ssh/authorized_keys
undo; $TOOL enable >/dev/null; login ada.l A; can true
site '- { type: person, title: ada.l }' "- { type: sudo_rule, title: ada.l, parameters: { password: false, commands: '/bin/echo a,b:c=d #e' } }"
apply /run/site.yaml; login ada.l A; can true; can /bin/echo a,b:c=d '#e'; can /bin/echo a
# A narrow rule wins over the person's own, ALL is everyone, and keys may be secret.
site "- { type: person, title: ada.l, parameters: { sudo: true, keys: [!sensitive 'ssh-ed25519 $A laptop'] } }" \
  '- { type: sudo_rule, title: ada.l, parameters: { password: false, commands: /usr/bin/id } }' \
  '- { type: sudo_rule, title: all, parameters: { users: [root, ALL], password: false, commands: /usr/bin/uname } }'
apply /run/site.yaml; login ada.l A; can id; can uname; can true
site "- { type: sudo_rule, title: bad, parameters: { content: 'ada ALL' } }"; apply /run/site.yaml; show /etc/sudoers.d/bad
person absent; apply /run/site.yaml; apply /run/site.yaml; account ada.l; ls -d /home/ada.l

# Against a stand-in for shadow 4.19, whose `chpasswd -e` refuses these values: they are set, and an undo puts them back.
useradd -p '!!' ada; useradd -p '*LK*' bob
stand_in chpasswd <<'E'
[[ " $* " != *' -e '* && $* != *--encrypted* ]] || { echo 'chpasswd: (line 1) invalid password hash' >&2; exit 1; }
exec /usr/sbin/chpasswd "$@"
E
hashes() { grep -E '^(ada|bob):' /etc/shadow | cut -d: -f1,2; }
catalog site.yaml <<'E'
- {type: user, title: ada, parameters: {password: x}}
- {type: user, title: bob, parameters: {ensure: absent}}
E
apply site.yaml; hashes
undo; hashes

# An undo that is killed after each of its commands in turn is finished by running it again.
groupadd -g 3100 old; useradd -u 2002 -G old eve; useradd -u 2001 -G adm -p '$6$1$first' ada; chage -d 100 -M 400 ada
state() { sort /etc/{passwd,shadow,group,gshadow,subuid,subgid}; find /home /srv -printf '%p %y %U:%G %m\n' | sort; }
state >/run/before
catalog site.yaml <<'YAML'
- { type: user, title: ada, parameters: { ensure: absent } }
- { type: group, title: old, parameters: { ensure: absent } }
- { type: user, title: bob, parameters: { managehome: true, password: $6$2$second } }
YAML
apply site.yaml
for tool in useradd userdel groupadd chpasswd; do
  stand_in $tool <<END
$(command -v $tool) "\$@"; kill -KILL \$PPID
END
done
for _ in {1..9}; do [[ $(undo 1 2>/dev/null) == *137 ]] || break; echo killed; done
undo 1; state | diff /run/before -

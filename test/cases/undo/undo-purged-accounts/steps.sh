# Purged users and groups come back, and a leaver who was only locked is let in again.
groupadd -g 63100 old; useradd -u 63001 -G old -p '$6$1$first' ada; useradd -u 63002 -e 2099-01-01 -p '$6$2$second' bob; chage -d 100 bob
state() { sort /etc/{passwd,shadow,group,gshadow,subuid,subgid}; find /home /srv -printf '%p %y %U:%G %m\n' | sort; }
state >/run/before; busy bob >/dev/null
catalog site.yaml <<YAML
- { type: resources, title: user, parameters: { purge: true, unless_system_user: 63000 } }
- { type: resources, title: group, parameters: { purge: true } }
YAML
apply site.yaml; getent passwd ada; getent group old; getent shadow bob | cut -d: -f2
undo; log 'User\['; state | diff /run/before -

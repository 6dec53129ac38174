# A member that another program adds after the agent has read /etc/group stays.
for name in ada bob; do useradd $name; done; for name in ops dev audit; do groupadd $name; done
stand_in gpasswd <<<'/usr/bin/gpasswd -a bob ops; exec /usr/bin/gpasswd "$@"'
stand_in usermod <<<'/usr/bin/gpasswd -a ada audit; exec /usr/sbin/usermod "$@"'
catalog site.yaml <<'YAML'
- { type: group, title: ops, parameters: { members: [ada] } }
- { type: user, title: ada, parameters: { groups: [dev] } }
YAML
apply site.yaml; getent group ops dev audit | cut -d: -f1,4

# What another program does to /etc/group while a guard runs is neither undone nor overlooked.
for name in ada bob cy; do useradd $name; done; for name in ops dev audit whole; do groupadd $name; done
catalog site.yaml <<'YAML'
- { type: user, title: cy, parameters: { groups: [] } }
- { type: exec, title: /bin/false, parameters: { unless: /bin/sh -c 'gpasswd -a bob ops; gpasswd -a ada audit; gpasswd -a bob whole', path: /usr/bin } }
- { type: group, title: ops, parameters: { members: [cy] } }
- { type: user, title: ada, parameters: { groups: [dev] } }
- { type: group, title: whole, parameters: { members: [], auth_membership: true } }
YAML
apply site.yaml; getent group ops dev audit whole | cut -d: -f1,4

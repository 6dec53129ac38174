# Access that is closed on purpose is no failure, even with keys still declared, and neither is a host with no sshd.
printf '%s\n' 'UsePAM no' 'DenyUsers denied' 'TrustedUserCAKeys /etc/ssh/ca.pub' >/etc/ssh/sshd_config.d/rules.conf
catalog site.yaml <<YAML
- { type: user, title: denied, parameters: { ensure: present, managehome: true, purge_ssh_keys: true } }
- { type: user, title: locked, parameters: { ensure: present, managehome: true, password: '!' } }
- { type: user, title: expired, parameters: { ensure: present, managehome: true, password: '*', expiry: '2020-01-01' } }
- { type: user, title: tunnel, parameters: { ensure: present, managehome: true, shell: /usr/sbin/nologin } }
- { type: user, title: intern, parameters: { ensure: present, managehome: true, password: '*' } }
- { type: ssh_authorized_key, title: dated, parameters: { user: intern, key: $A, options: ['expiry-time="20200101"'] } }
$(for user in denied locked expired tunnel; do echo "- { type: ssh_authorized_key, title: $user, parameters: { user: $user, key: $A } }"; done)
YAML
apply site.yaml; apply site.yaml
rm /etc/ssh/sshd_config; chmod 777 /home/intern; apply site.yaml

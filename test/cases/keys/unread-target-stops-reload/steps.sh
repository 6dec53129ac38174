# A key whose target sshd will no longer read fails in its own turn, so the reload that requires it is skipped.
stand_in_systemd; echo active >/run/units/ssh
useradd -m ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A, target: /home/ada/.ssh/authorized_keys } }
- { type: sshd_config, title: AuthorizedKeysFile, parameters: { value: /etc/ssh/keys/%u, notify: "Service[ssh]" } }
- { type: service, title: ssh, parameters: { ensure: running, on_refresh: reload, require: { type: ssh_authorized_key } } }
END
apply site.yaml --noop; log 'Service'
apply site.yaml; said 'sshd does not read /home/ada/.ssh/authorized_keys'; log 'Service'

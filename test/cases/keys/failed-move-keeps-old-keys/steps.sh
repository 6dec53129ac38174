# The key that is to replace root's fails, so sshd is not reloaded, and root's stays. A confirmation says that the run failed.
stand_in_systemd; echo active >/run/units/ssh
useradd -m ada; echo "ssh-ed25519 $A old" | put root /root/.ssh/authorized_keys
mkdir -p /run/sshd; /usr/sbin/sshd; await test -s /run/sshd.pid
catalog site.yaml <<END
- { type: file, title: /etc/ssh/keys, parameters: { ensure: directory, mode: 0700 } }
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { content: "AuthorizedKeysFile /etc/ssh/keys/%u\\n", notify: "Service[ssh]" } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $B } }
- { type: service, title: ssh, parameters: { ensure: running, require: "Ssh_authorized_key[laptop]" } }
- { type: resources, title: ssh_authorized_key, parameters: { purge: true, location: [~/.ssh/authorized_keys], require: "Service[ssh]" } }
END
apply site.yaml --confirm 1m; said '/root/.ssh/authorized_keys keeps 1 key'; grep -c old /root/.ssh/authorized_keys
confirm; log Warning

# An sshd with its own PidFile is seen to await its reload, by a watcher too. The run after the reload finishes the move.
echo 'PidFile /run/own.pid' >/etc/ssh/sshd_config.d/pid.conf
useradd -m ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
mkdir -p /run/sshd /etc/ssh/keys; /usr/sbin/sshd; await test -s /run/own.pid
catalog site.yaml <<END
- { type: sshd_config, title: AuthorizedKeysFile, parameters: { value: /etc/ssh/keys/%u } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: user, title: ada, parameters: { purge_ssh_keys: [~/.ssh/authorized_keys] } }
END
watch_catalog site.yaml; said 'keeps 1 key'; grep -c laptop /home/ada/.ssh/authorized_keys
kill -HUP "$(cat /run/own.pid)"; await test /run/own.pid -nt /etc/ssh/sshd_config
kill -HUP "$WATCHER"; await test ! -s /home/ada/.ssh/authorized_keys; grep -c laptop /home/ada/.ssh/authorized_keys
end_watch; apply site.yaml

# The old key files of a move are emptied only once the running sshd has stopped reading them.
real_key A
useradd -m ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
mkdir -p /run/sshd /etc/ssh/keys; /usr/sbin/sshd; await test -s /run/sshd.pid
state() {
  ssh -n -F none -o BatchMode=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o KexAlgorithms=curve25519-sha256 \
    -i /run/key-A ada@127.0.0.1 echo ada is in 2>/dev/null
  echo "keys in the old file: $(grep -c laptop /home/ada/.ssh/authorized_keys)"
}
site() {
  catalog site.yaml <<END
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { content: "AuthorizedKeysFile /etc/ssh/keys/%u\\n$1", $2 } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: user, title: ada, parameters: { purge_ssh_keys: [~/.ssh/authorized_keys] } }
- { type: exec, title: reload sshd, parameters: { command: "test -e /run/may && kill -HUP $(cat /run/sshd.pid)", provider: shell, refreshonly: true } }
END
}
echo '# Nothing reloads sshd'
site '' ''; echo "ssh-ed25519 $C leaver" >>/home/ada/.ssh/authorized_keys
apply site.yaml --noop; said 'has not been reloaded'
apply site.yaml; said 'sshd has not been reloaded since /etc/ssh/sshd_config.d/keys.conf changed'
apply site.yaml; state; grep -c leaver /home/ada/.ssh/authorized_keys
echo '# The reload fails'
site '#' 'notify: "Exec[reload sshd]"'
apply site.yaml; state
echo '# What is refreshed is no reload'
site '##' 'notify: "Exec[/usr/sbin/sshd -t]"'
echo '- { type: exec, title: /usr/sbin/sshd -t, parameters: { refreshonly: true } }' >>site.yaml
apply site.yaml; state
echo '# It works'
site '##' 'notify: "Exec[reload sshd]"'
touch /run/may
apply site.yaml --noop
apply site.yaml; await test /run/sshd.pid -nt /etc/ssh/sshd_config.d/keys.conf; state
echo '# Later, the pid file shows that it has been reloaded'
echo "ssh-ed25519 $A laptop" >>/home/ada/.ssh/authorized_keys
apply site.yaml; state
echo '# Moving back, by removing the drop-in. A file that the config names is purged at once.'
echo "ssh-ed25519 $B stray" | put ada /home/ada/.ssh/authorized_keys2; chmod 666 /home/ada/.ssh/authorized_keys2
catalog site.yaml <<END
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { ensure: absent } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: user, title: ada, parameters: { purge_ssh_keys: [/etc/ssh/keys/%u, ~/.ssh/authorized_keys2] } }
END
apply site.yaml; said '/etc/ssh/keys/ada keeps 1 key'; state; grep -c stray /home/ada/.ssh/authorized_keys2

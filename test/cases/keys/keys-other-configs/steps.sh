# Several daemons, wildcards, and a shared file once every account that reads it is purged.
stand_in sshd <<<'# OpenSSH_10.0p2'
useradd -m -p '*' ada; useradd -m -p '*' bob; mkdir -p /etc/ssh/keys/ada.d
echo 'AuthorizedKeysFile /etc/ssh/keys/%u /etc/ssh/keys/%u.d/*.pub' >/etc/ssh/one
printf '%s\n' 'AuthorizedKeysFile none' 'Match User ada,bob' 'AuthorizedKeysFile /etc/ssh/keys/team' >/etc/ssh/two
echo "ssh-ed25519 $B stray" | tee /etc/ssh/keys/{team,ada.d/x.pub} >/etc/ssh/keys/ada.d/x.txt
catalog site.yaml <<YAML
- { type: user, title: [ada, bob], parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: team, parameters: { user: bob, key: $A, target: /etc/ssh/keys/team } }
YAML
apply site.yaml --sshd-config /etc/ssh/one --sshd-config /etc/ssh/two; log
keys /etc/ssh/keys/team; apply site.yaml --sshd-config /etc/ssh/one --sshd-config /etc/ssh/two

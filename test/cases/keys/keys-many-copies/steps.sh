# A script appended one key over and over. One declared key is outdated.
useradd -m -p '*' ada
printf 'UsePAM yes\nPubkeyAcceptedAlgorithms ssh-ed25519\n' >/etc/ssh/sshd_config
yes "ssh-ed25519 $A ci" | head -n 50000 | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: outdated, parameters: { user: ada, key: $R } }
- { type: ssh_authorized_key, title: good, parameters: { user: ada, key: $B } }
Y
LIMIT=30 apply site.yaml; wc -l </home/ada/.ssh/authorized_keys; : >/run/all.log

# A purge that is held back, so that a stray key still logs in, fails the run, for --quiet and `status` too.
real_key B; useradd -m -p '*' ada; echo "ssh-ed25519 $B contractor" | put ada /home/ada/.ssh/authorized_keys
echo 'RequiredRSASize 3072' >/etc/ssh/sshd_config.d/size.conf
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $R } }
YAML
apply site.yaml; apply site.yaml --quiet; said 'only 2048 bits'; said 'are not purged'; login ada B
$TOOL status >/dev/null || echo 'status fails'

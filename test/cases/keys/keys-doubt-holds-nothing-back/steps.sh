# A key that is refused for some connections only, and an account that is closed on purpose, are reported and still purged.
real_key A
for user in ada bob; do
  useradd -m $user; install -d -o $user -m 700 /home/$user/.ssh
  echo "ssh-ed25519 $B stray" | install -o $user -m 600 /dev/stdin /home/$user/.ssh/authorized_keys
done
printf '%s\n' 'DenyUsers bob' 'Match LocalPort 2222' 'PubkeyAcceptedAlgorithms rsa-sha2-512' >/etc/ssh/sshd_config.d/rules.conf
catalog site.yaml <<YAML
- { type: user, title: [ada, bob], parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: ssh_authorized_key, title: desktop, parameters: { user: bob, key: $A } }
YAML
apply site.yaml; said 'for some connections'; said DenyUsers; said 'not purged'
keys /home/ada/.ssh/authorized_keys; keys /home/bob/.ssh/authorized_keys; login ada A; login bob A

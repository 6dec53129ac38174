# A purge waits while the only declared key is in the host's revocation list, and goes on once a good key joins it.
real_key A; real_key B; real_key C; useradd -m ada; install -d -o ada -m 700 /home/ada/.ssh
echo "ssh-ed25519 $B stray" | install -o ada -m 600 /dev/stdin /home/ada/.ssh/authorized_keys
ssh-keygen -q -kf /etc/ssh/revoked /run/key-A.pub
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: stolen, parameters: { user: ada, key: $A } }
- { type: file, title: /etc/ssh/sshd_config.d/revoked.conf, parameters: { content: "RevokedKeys /etc/ssh/revoked\n" } }
YAML
predicts site.yaml; said 'revoked in /etc/ssh/revoked'; said 'not purged'; login ada A; login ada B
$TOOL keys ada --json | jq -r '.accounts[].files[].keys[] | "\(.comment): \(.problem // "works" | split(" (")[0])"'
echo "- { type: ssh_authorized_key, title: fresh, parameters: { user: ada, key: $C } }" >>site.yaml
apply site.yaml; said 'revoked in /etc/ssh/revoked'; said 'not purged'; login ada B; login ada C; apply site.yaml

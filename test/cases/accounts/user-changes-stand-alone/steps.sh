# A uid that is taken and a group that is missing fail the user, but its other groups, password, expiry and key purge go on.
useradd -m -u 4600 ada; useradd -u 4601 bob; install -d -o ada -m 700 /home/ada/.ssh
echo "ssh-ed25519 $B stray" | install -o ada -m 600 /dev/stdin /home/ada/.ssh/authorized_keys
catalog site.yaml <<'YAML'
- type: user
  title: ada
  parameters: { uid: 4601, comment: Ada, groups: [nosuchgroup, users], password: "$6$salt$new", expiry: 2099-01-01, purge_ssh_keys: true }
YAML
apply site.yaml; said 'belongs to the user bob'; said nosuchgroup
account ada; getent shadow ada | cut -d: -f2,8; keys /home/ada/.ssh/authorized_keys; apply site.yaml

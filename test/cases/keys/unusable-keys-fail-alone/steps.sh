# What is no single public key fails without being quoted, and the rest is applied.
useradd -m ada; real_key A
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: private, parameters: { user: ada, key: $(jq -Rs . /run/key-A) } }
- { type: ssh_authorized_key, title: two, parameters: { user: ada, key: "ssh-ed25519 $B b\\nssh-ed25519 $C c" } }
- { type: ssh_authorized_key, title: options, parameters: { user: ada, key: "restrict ssh-ed25519 $B b" } }
- { type: ssh_authorized_key, title: type, parameters: { user: ada, key: "ssh-rsa $B b" } }
- { type: ssh_authorized_key, title: good, parameters: { user: ada, key: $D } }
YAML
$TOOL validate site.yaml >/dev/null 2>&1; echo "validate: exit $?"
apply site.yaml; log ^Error; grep -cFf <(sed '1d;$d' /run/key-A) "$LOG"; keys /home/ada/.ssh/authorized_keys

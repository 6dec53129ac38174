# A .pub line is a key however it is pasted. The resource's name is the comment.
useradd -m ada
catalog site.yaml <<YAML
- type: ssh_authorized_key
  title: block
  parameters:
    user: ada
    key: |
      ssh-ed25519 $A Ada's work laptop (2026)
- { type: ssh_authorized_key, title: windows, parameters: { user: ada, type: rsa, key: "  ssh-rsa\\t$R ada@pc\\r\\n\\r\\n" } }
- { type: ssh_authorized_key, title: bare, parameters: { user: ada, key: ssh-ed25519 $B } }
YAML
apply site.yaml; apply site.yaml
catalog site.yaml <<<"- { type: ssh_authorized_key, title: leaked, parameters: { user: ada, ensure: absent, key: ssh-ed25519 $B x } }"
apply site.yaml; keys /home/ada/.ssh/authorized_keys

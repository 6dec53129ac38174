# An sshkey takes a .pub line. One that ssh could not read fails, and its host keeps its line even under a purge.
file=/etc/ssh/ssh_known_hosts; printf '%s\n' "cut ssh-ed25519 $B" "scanned ssh-ed25519 $C" >$file
catalog site.yaml <<YAML
- { type: sshkey, title: db, parameters: { key: "ssh-ed25519 $A root@db\\n" } }
- { type: sshkey, title: cut@ed25519, parameters: { key: ${D:0:60} } }
- { type: sshkey, title: scanned@ed25519, parameters: { key: scanned ssh-ed25519 $D } }
- { type: resources, title: sshkey, parameters: { purge: true } }
YAML
apply site.yaml; apply site.yaml; keys $file

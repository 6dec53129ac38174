# A key that is absent or replaced is no longer trusted through a hashed line, or as an alias.
file=/etc/ssh/ssh_known_hosts
trusted() { for name; do echo "$name:" $(ssh-keygen -F "$name" -f $file | awk '!/^#/ { print $3 }' | sed "s|$A|A|; s|$B|B|; s|$C|C|; s|$R|R|"); done; }
printf '%s\n' "gone,192.0.2.1 ssh-ed25519 $A" "gone ssh-rsa $R" "rotated ssh-ed25519 $A" "untyped ssh-ed25519 $A" "untyped ssh-rsa $R" "other ssh-ed25519 $A" >$file
ssh-keygen -q -H -f $file >/dev/null 2>&1
echo "first,gone ssh-ed25519 $C" >>$file
catalog site.yaml <<YAML
- { type: sshkey, title: gone, parameters: { ensure: absent, type: ssh-ed25519, host_aliases: 192.0.2.1 } }
- { type: sshkey, title: rotated, parameters: { type: ssh-ed25519, key: $B } }
- { type: sshkey, title: untyped, parameters: { ensure: absent } }
YAML
predicts site.yaml; trusted gone 192.0.2.1 rotated untyped other first; apply site.yaml

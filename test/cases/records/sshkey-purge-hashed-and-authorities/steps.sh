# A purge removes the hashed lines of undeclared hosts, and fails on a certificate authority that nothing declares.
file=/etc/ssh/ssh_known_hosts
trusted() { for name; do echo "$name:" $(ssh-keygen -F "$name" -f $file | awk '!/^#/ { print $3 }' | sed "s|$A|A|; s|$B|B|; s|$C|C|; s|$R|R|"); done; }
printf '%s\n' "kept ssh-ed25519 $A" "stale ssh-ed25519 $B" >$file; ssh-keygen -q -H -f $file >/dev/null 2>&1
echo "@cert-authority *.example.test ssh-ed25519 $C" >>$file
catalog site.yaml <<YAML
- { type: sshkey, title: kept, parameters: { type: ssh-ed25519, key: $A } }
- { type: resources, title: sshkey, parameters: { purge: true } }
YAML
apply site.yaml; log ^Error; trusted kept stale
echo "- { type: file_line, title: ca, parameters: { path: $file, line: '@cert-authority *.example.test ssh-ed25519 $C' } }" >>site.yaml
apply site.yaml

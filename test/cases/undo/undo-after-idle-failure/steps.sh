# After a failure that changed nothing, a revocation is taken back only by its number. Other runs need none.
useradd -m ada; printf 'ssh-ed25519 %s\n' "$A old" "$B kept" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<<"- { type: ssh_authorized_key, title: old, parameters: { ensure: absent, user: ada, type: ssh-ed25519, key: $A } }"
catalog file.yaml <<<'- { type: file, title: /srv/x, parameters: { content: x } }'
echo 'bad: [' >broken.yaml
apply file.yaml; apply broken.yaml; undo --noop; log '^Taking'
apply site.yaml; undo --noop; log '^Taking'
apply broken.yaml; undo; log hint; grep -c old /home/ada/.ssh/authorized_keys
undo 2; said 'revoked keys come back'

# Of one file's changes, a rollback takes back the new key and the new options, and leaves the revocation.
real_key A; real_key B; useradd -m -p '*' ada
real_key C
printf '%s\n' '# ours' "ssh-ed25519 $A ada" "ssh-ed25519 $B contractor" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: file, title: /srv/extra, parameters: { content: x } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, key: $A, options: [no-pty] } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $C } }
- { type: ssh_authorized_key, title: contractor, parameters: { user: ada, ensure: absent } }
END
apply site.yaml --rollback --check /bin/false; said 'has been taken back.'
login ada A; login ada B; login ada C
sed "s|$A|A|" /home/ada/.ssh/authorized_keys; show /srv/extra

# A key file that stays open does not keep an undeclared key in, or the declared one out.
useradd -m -p '*' ada
catalog site.yaml <<END
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
END
watch_catalog site.yaml
exec 3>/home/ada/.ssh/authorized_keys; echo "ssh-ed25519 $B undeclared" >&3
await sh -c '! grep undeclared /home/ada/.ssh/authorized_keys'; keys /home/ada/.ssh/authorized_keys
end_watch

# A user that fails for its password says that its keys are not purged.
useradd -m ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<<'- { type: user, title: ada, parameters: { password: hunter2, purge_ssh_keys: true } }'
apply site.yaml; said 'keys of ada are not purged'; said hunter2

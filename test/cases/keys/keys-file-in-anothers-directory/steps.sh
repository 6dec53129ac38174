# A user who links the key file into a directory that they cannot write is purged all the same.
useradd -m ada; install -d -o ada /home/ada/.ssh; mkdir /srv/drop
echo "ssh-ed25519 $A stray" | install -o ada -g ada -m 400 /dev/stdin /srv/drop/keys; ln -s /srv/drop/keys /home/ada/.ssh/authorized_keys
catalog site.yaml <<<'- { type: user, title: ada, parameters: { purge_ssh_keys: true } }'
apply site.yaml; show /srv/drop/keys

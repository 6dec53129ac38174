# No user can hang the run, dodge the purge, or spare another's keys.
users=(fifo huge locked linker victim)
for name in "${users[@]}"; do useradd -m "$name"; install -d -o "$name" -g "$name" -m 700 "/home/$name/.ssh"; done
for name in locked victim; do echo "ssh-ed25519 $B stray" >/home/$name/.ssh/authorized_keys; done
mkfifo /home/fifo/.ssh/authorized_keys; truncate -s 17M /home/huge/.ssh/authorized_keys
printf 'ssh-ed25519 %s \e[2Jwipes\xff\njunk\n' "$C" >/home/fifo/.ssh/authorized_keys2
ln -s /home/victim/.ssh/authorized_keys /home/linker/.ssh/authorized_keys
for name in "${users[@]}"; do chown -hR "$name:" "/home/$name"; done
chmod 400 /home/locked/.ssh/authorized_keys; chmod 500 /home/locked/.ssh
catalog site.yaml <<<'- { type: user, title: [fifo, huge, locked, victim], parameters: { purge_ssh_keys: true } }'
apply site.yaml; log; show /home/{locked,victim}/.ssh/authorized_keys /home/locked/.ssh

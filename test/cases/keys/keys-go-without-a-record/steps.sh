# With the state directory's disk full, keys are still revoked, rotated and purged.
for name in ada bob cy; do
  useradd -m $name; for file in authorized_keys{,2}; do echo "ssh-ed25519 $A old" | put $name /home/$name/.ssh/$file; done
done
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=64k,mode=700 state /var/lib/catalog-agent
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: ada, parameters: { name: old, user: ada, ensure: absent } }
- { type: ssh_authorized_key, title: bob, parameters: { name: old, user: bob, key: $B, target: /home/bob/.ssh/authorized_keys } }
- { type: user, title: cy, parameters: { purge_ssh_keys: true } }
YAML
apply site.yaml; echo "copies left: $(cat /home/{ada,bob,cy}/.ssh/* | grep -c "$A")"

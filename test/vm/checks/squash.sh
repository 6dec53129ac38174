# shellcheck shell=bash
# A server that squashes root, with homes on it.
share homes root_squash
exportfs -ra
useradd -u 4700 -d /srv/homes/ada -p '*' ada
install -d -o ada -g ada -m 700 /export/homes/ada{,/.ssh}
declared=$(new_key declared)
echo "ssh-ed25519 $(new_key stray) stray" | tee /export/homes/ada/.ssh/authorized_keys >/export/homes/ada/.ssh/authorized_keys2
chown -R ada: /export/homes/ada

for version in 3 4.2; do
  mount="- { type: mount, title: /srv/homes, parameters: { ensure: mounted, device: '127.0.0.1:/export/homes', fstype: nfs, options: 'vers=$version,hard' } }"
  catalog owner.yaml <<<"$mount
- { type: file, title: /srv/homes, parameters: { ensure: directory, owner: daemon } }
- { type: file, title: /srv/homes/note, parameters: { content: x } }"
  check "NFS $version: a refused chown is explained" '6 1' "$(apply owner.yaml) $(count 'probably root squash')"

  echo "ssh-ed25519 $(cut -d' ' -f2 /root/key-stray.pub) stray" | runuser -u ada -- tee /srv/homes/ada/.ssh/authorized_keys >/dev/null
  check "NFS $version: the stray key works at first" accepted "$(login ada stray)"
  catalog keys.yaml <<<"$mount
- { type: user, title: ada, parameters: { ensure: present, managehome: true, purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $declared } }"
  check "NFS $version: keys in a squashed home are managed" '2 0' "$(apply keys.yaml) $(count warning)"
  check "NFS $version: only the declared key works" 'accepted refused' "$(login ada declared) $(login ada stray)"
  check "NFS $version: and a second run changes nothing" 0 "$(apply keys.yaml)"
  await bash -c '! pgrep -u ada'
done
catalog retire.yaml <<<'- { type: mount, title: /srv/homes, parameters: { ensure: absent } }'
check 'the homes are retired' 2 "$(apply retire.yaml)"
userdel ada

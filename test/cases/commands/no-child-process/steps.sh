# An unchanged run of files, mounts, users and keys on local filesystems starts nothing.
disk data; mkdir /srv/origin
catalog site.yaml <<YAML
- { type: group, title: staff2, parameters: { gid: 4800, members: [ada] } }
- { type: user, title: ada, parameters: { managehome: true, groups: [adm], password: '*', purge_ssh_keys: true } }
- { type: user, title: gone, parameters: { ensure: absent } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, type: ed25519, key: $A } }
- { type: ssh_authorized_key, title: old, parameters: { user: gone, ensure: absent } }
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop } }
- { type: mount, title: /srv/view, parameters: { ensure: mounted, device: /srv/origin, fstype: none, options: bind } }
- { type: file, title: /srv/data, parameters: { ensure: directory, owner: ada, recurse: true } }
- { type: file, title: /srv/data/a, parameters: { content: x, owner: 4242, group: staff2 } }
- { type: package, title: bash }
YAML
apply site.yaml
WRAP='strace -f --seccomp-bpf -qq -e trace=execve -o /run/trace' apply site.yaml
echo "programs started, the agent included: $(grep -c 'execve(.* = 0' /run/trace)"

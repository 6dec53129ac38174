# Removed and replaced directories, new mounts, links, trees, accounts and plain edits are all seen. No other command runs.
mkdir /srv/{one,two}; ln -s one /srv/current
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/d, /srv/d/e], parameters: { ensure: directory } }
- { type: file, title: [/srv/d/e/f, /srv/current/f], parameters: { content: "a\n" } }
- { type: file, title: /srv/tree, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: file, title: /srv/owned, parameters: { ensure: directory, recurse: true, owner: daemon } }
- { type: host, title: db, parameters: { ip: 10.0.0.9 } }
- { type: user, title: ada, parameters: { ensure: present, managehome: true, shell: /bin/sh } }
- { type: resources, title: ssh_authorized_key, parameters: { purge: true } }
- { type: exec, title: always, parameters: { command: "/bin/sh -c 'echo x >>/run/ran'", require: "File[/srv/d/e/f]" } }
YAML
rm -f /root/.ssh/authorized_keys*
watch_catalog site.yaml
rm -rf /srv/d 2>/dev/null; await grep -qx a /srv/d/e/f
mv /srv/d /srv/away; await grep -qx a /srv/d/e/f
echo b >/srv/d/e/f; await grep -qx a /srv/d/e/f
mount -t tmpfs tmpfs /srv/d; await grep -qx a /srv/d/e/f
echo b >/srv/d/e/f; await grep -qx a /srv/d/e/f
ln -sfT two /srv/current; await grep -qx a /srv/two/f
touch /srv/tree/stray; await test ! -e /srv/tree/stray
owned() { [[ $(stat -c %U "$1") == daemon ]]; }
mkdir -p /srv/owned/x/y; await owned /srv/owned/x/y; touch /srv/owned/x/y/z; await owned /srv/owned/x/y/z
sed '/10.0.0.9/d' /etc/hosts >/run/hosts; cat /run/hosts >/etc/hosts; await grep -q 10.0.0.9 /etc/hosts
usermod -s /bin/bash ada; await grep -q '^ada:.*/bin/sh$' /etc/passwd
gone() { ! grep -q stray "$1"; }
useradd -m bob; echo "ssh-ed25519 $B stray" | put bob /home/bob/.ssh/authorized_keys; await gone /home/bob/.ssh/authorized_keys
sleep 0.5; ln /home/bob/.ssh/authorized_keys /srv/linked; echo "ssh-ed25519 $B stray" >>/srv/linked; await gone /home/bob/.ssh/authorized_keys
echo "ssh-ed25519 $B stray" >/etc/ssh/ada.keys; echo 'AuthorizedKeysFile /etc/ssh/%u.keys' >/etc/ssh/sshd_config.d/more.conf; await gone /etc/ssh/ada.keys
end_watch; echo "commands: $(wc -l </run/ran)"; $TOOL status >/dev/null && echo 'nothing is failing'

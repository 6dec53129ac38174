# A new uid or gid reaches a home that is a link, and key files on a mount that the same run makes.
real_key A
useradd -M -u 4600 -p '*' ada; groupadd -g 4800 ops
install -d -o ada -g ada /srv/ada; ln -s ada /srv/now; ln -s /srv/now/ /home/ada; chown -h ada /home/ada /srv/now; touch /srv/ada/roots
echo "ssh-ed25519 $A laptop" | put ada /srv/ada/.ssh/authorized_keys; chgrp -R ada /srv/ada/.ssh
echo '- {type: user, title: ada, parameters: {uid: 4700, gid: ops}}' | catalog site.yaml
predicts site.yaml
stat -c '%n %u:%g' /home/ada /srv/ada /srv/ada/{roots,.ssh/authorized_keys}
login ada A
# An undo gives the files their old ids along with the account.
$TOOL undo 1 >/dev/null 2>&1; echo "undo: exit $?"; $TOOL enable >/dev/null
stat -c '%n %u:%g' /srv/ada

useradd -m -u 4601 -p '*' bob; mkdir /etc/ssh/keys /srv/store
echo "ssh-ed25519 $A laptop" | install -o bob -m 600 /dev/stdin /srv/store/bob
echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/etc/ssh/sshd_config.d/store.conf
catalog site.yaml <<'YAML'
- {type: user, title: bob, parameters: {uid: 4701}}
- {type: mount, title: /etc/ssh/keys, parameters: {ensure: mounted, device: /srv/store, fstype: none, options: bind}}
- {type: file, title: /etc/ssh/keys/bob, parameters: {mode: '0600'}}
- {type: exec, title: /bin/true, parameters: {refreshonly: true, subscribe: 'User[bob]'}}
YAML
predicts site.yaml
apply site.yaml
stat -c '%n %u' /srv/store/bob
login bob A

echo '== the mount becomes read-only after the change'
catalog site.yaml <<'YAML'
- {type: user, title: bob, parameters: {uid: 4702}}
- {type: mount, title: /etc/ssh/keys, parameters: {ensure: mounted, device: /srv/store, fstype: none, options: 'bind,ro'}}
YAML
predicts site.yaml
login bob A

echo '== a file that cannot be given away holds up no other'
rm /etc/ssh/sshd_config.d/store.conf
useradd -m -u 4603 -p '*' cy
echo "ssh-ed25519 $A laptop" | put cy /home/cy/.ssh/authorized_keys
for name in .a z; do install -o cy /dev/null /home/cy/$name; chattr +i /home/cy/$name; done
echo '- {type: user, title: cy, parameters: {uid: 4703}}' | catalog site.yaml
apply site.yaml
find /home/cy -uid 4603 | sort
login cy A
chattr -i /home/cy/{.a,z}

echo '== what belongs to root is not walked'
mkdir /srv/tools; install -m 4755 /dev/null /srv/tools/su; ln -s /srv/tools /home/toor; useradd -M -o -u 0 -g 0 toor
echo '- {type: user, title: toor, parameters: {gid: ops}}' | catalog site.yaml
apply site.yaml >/dev/null
stat -c '%a %G' /srv/tools/su

echo '== a key is added to a file that a mount brings with the old uid'
useradd -m -u 4604 -p '*' dora; mkdir /srv/{keys,dora}; install -o dora -m 600 /dev/null /srv/dora/dora
echo 'AuthorizedKeysFile /srv/keys/%u' >/etc/ssh/sshd_config.d/store.conf
catalog site.yaml <<YAML
- {type: user, title: dora, parameters: {uid: 4704}}
- {type: mount, title: /srv/keys, parameters: {ensure: mounted, device: /srv/dora, fstype: none, options: bind}}
- {type: ssh_authorized_key, title: laptop, parameters: {user: dora, type: ssh-ed25519, key: $A}}
YAML
predicts site.yaml
login dora A

echo '== neither a shared uid nor an owner that is copied from a source is taken away'
useradd -m -u 4605 eve; ln -s eve /home/alias; useradd -M -o -u 4605 alias
useradd -m -u 4606 fay; install -o fay -m 600 /dev/null /srv/original
catalog site.yaml <<'YAML'
- {type: user, title: alias, parameters: {uid: 4705}}
- {type: user, title: fay, parameters: {uid: 4706}}
- {type: file, title: /srv/keys/fay, parameters: {source: /srv/original, source_permissions: use}}
YAML
apply site.yaml >/dev/null
stat -c '%n %u' /home/eve /srv/keys/fay

# A dry run reads nothing in a user's place. Where earlier steps change that user's rights, it says that the keys may change.
add_user() { useradd -m -p '*' "$1" && echo "ssh-ed25519 $A old" | put "$1" "/home/$1/.ssh/authorized_keys"; }
revoke() { echo "- {type: ssh_authorized_key, title: old, parameters: {user: $1, ensure: absent}}"; }

echo '== a new uid, and a link that leads nowhere'
add_user ada
ln -s /srv/keys /home/ada/.ssh/authorized_keys2
{ revoke ada; echo '- {type: user, title: ada, parameters: {uid: 3000}}'; } | catalog site.yaml
apply site.yaml --noop; said 'may change'; apply site.yaml
wc -l </home/ada/.ssh/authorized_keys

echo '== a directory that is given back to its user, with a link to a key file in it'
add_user bob
mv /home/bob/.ssh/{authorized_keys,keys}
ln -s keys /home/bob/.ssh/authorized_keys
chown root /home/bob/.ssh
{
  echo '- {type: file, title: /home/bob/.ssh, parameters: {owner: bob, before: "Ssh_authorized_key[old]"}}'
  revoke bob
} | catalog site.yaml
apply site.yaml --noop; said 'may change'; apply site.yaml
wc -l </home/bob/.ssh/keys

echo '== a new uid, and key files that sshd finds by a wildcard'
add_user cy
stand_in sshd <<<'# OpenSSH_10.0p2'
echo "ssh-ed25519 $B stray" | put cy /home/cy/.ssh/more/one
printf '%s\n' 'Match User cy' 'AuthorizedKeysFile .ssh/more/*' >/etc/ssh/sshd_config.d/cy.conf
echo '- {type: user, title: cy, parameters: {uid: 4000, purge_ssh_keys: true}}' | catalog site.yaml
apply site.yaml --noop; said 'may change'; apply site.yaml
wc -l </home/cy/.ssh/more/one
rm /run/bin/sshd

echo '== a new uid, and a link to what stays closed'
add_user dora
echo "ssh-ed25519 $A old" | put root /home/dora/private/keys
ln -s ../private/keys /home/dora/.ssh/authorized_keys2
{ revoke dora; echo '- {type: user, title: dora, parameters: {uid: 5000}}'; } | catalog site.yaml
apply site.yaml --noop; said 'may change'; apply site.yaml
log 'permission denied' | grep -o 'cannot inspect.*denied'
wc -l </home/dora/private/keys

echo '== a link to what an ACL closes, beneath a directory whose mode changes'
add_user eve
for name in file directory; do mkdir -p /srv/app/$name; echo "ssh-ed25519 $B hidden" >/srv/app/$name/keys; done
chmod 750 /srv/app/directory; setfacl -m u:eve:--- /srv/app/{file/keys,directory}
ln -sf /srv/app/file/keys /home/eve/.ssh/authorized_keys
ln -s /srv/app/directory/keys /home/eve/.ssh/authorized_keys2
catalog site.yaml <<'YAML'
- {type: file, title: [/srv/app/file, /srv/app/directory], parameters: {mode: '0751'}}
- {type: user, title: eve, parameters: {purge_ssh_keys: true}}
YAML
apply site.yaml --noop; said 'may change'; cp "$LOG" /run/predicted; apply site.yaml
grep -c hidden /run/predicted /srv/app/*/keys

echo '== a new uid, and a home on a filesystem that a daemon serves'
mkdir /srv/{back,homes}; bindfs /srv/back /srv/homes
useradd -m -d /srv/homes/fay -p '*' fay; echo "ssh-ed25519 $A old" | put fay /srv/homes/fay/.ssh/authorized_keys
ln -s /srv/keys /srv/homes/fay/.ssh/authorized_keys2
{ revoke fay; echo '- {type: user, title: fay, parameters: {uid: 6000}}'; } | catalog site.yaml
apply site.yaml --noop; said 'may change'; apply site.yaml
wc -l </srv/homes/fay/.ssh/authorized_keys
umount /srv/homes

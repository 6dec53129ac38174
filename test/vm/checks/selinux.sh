# shellcheck shell=bash disable=SC2016
# Debian's policy, enforcing. The expected labels are the policy's own, as restorecon and matchpathcon give them.
label() { stat -c %C "$@" | xargs; }
type_of() { stat -c %C "$@" | cut -d: -f3 | xargs; }
mislabelled() { restorecon -nvRF "$@" 2>&1; }
compiled() { printf '{"catalog_format": 2, "name": "guest", "version": 1, "classes": [], "edges": [], "resources": [%s]}\n' "$(cat)" >"$1"; }
check 'the policy is enforced' Enforcing "$(getenforce)"

# The policy confines the originals.
cp /usr/bin/ssh-keygen /usr/sbin/{losetup,mkfs.ext4} /usr/local/bin/
ada=$(new_key ada) bob=$(new_key bob) new=$(new_key new)
rm /etc/hosts
catalog site.yaml <<YAML
- { type: group, title: ops, parameters: { ensure: present } }
- { type: user, title: ada, parameters: { ensure: present, managehome: true, groups: ops, password: '\$6\$salt\$hash', password_max_age: 900 } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, type: ssh-ed25519, key: $ada } }
- { type: user, title: bob, parameters: { ensure: present, home: /home/bob } }
- { type: file, title: /home/bob, parameters: { ensure: directory, owner: bob } }
- { type: file, title: /home/bob/.ssh, parameters: { ensure: directory, owner: bob } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, type: ssh-ed25519, key: $bob } }
- { type: host, title: localhost, parameters: { ip: 127.0.0.1, host_aliases: guest } }
- { type: file, title: /var/www, parameters: { ensure: directory } }
- { type: file, title: /var/www/index.html, parameters: { content: hello, validate_cmd: /bin/grep -q hello % } }
- { type: file, title: /var/www/cgi-bin, parameters: { ensure: link, target: /srv } }
- { type: mount, title: /srv/cache, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: cron, title: probe, parameters: { user: ada, command: touch /home/ada/ran } }
- { type: service, title: cron, parameters: { ensure: running, subscribe: "File[/var/www/index.html]" } }
- { type: exec, title: confined, parameters: { command: /usr/sbin/useradd -D, logoutput: true, refreshonly: true, subscribe: "File[/var/www/index.html]" } }
YAML
check 'a dry run fails on nothing' 2 "$(apply site.yaml --noop)"
cp site.yaml /etc/site.yaml
echo CATALOG=/etc/site.yaml >/etc/default/catalog-agent
systemctl start catalog-agent
journalctl --sync
journalctl -u catalog-agent -o cat >"$LOG"
check 'the unit applies a catalog' 'success 0' "$(systemctl show -P Result catalog-agent) $(count '^warning')"
check 'confined tools get their input, and their output arrives' '$6$salt$hash 1' "$(getent shadow ada | cut -d: -f2) $(count SKEL=)"
check 'what it made has the default labels' '' "$(mislabelled -x /home/ada /home/bob /etc/{hosts,fstab} /var/www/{index.html,cgi-bin})"
check 'which are not those of their directories' 'net_conf_t httpd_sys_content_t user_home_dir_t' "$(type_of /etc/hosts /var/www /home/bob)"
check 'the keys work' 'accepted accepted' "$(login ada ada) $(login bob bob)"
check 'a second run changes nothing' 0 "$(apply site.yaml)"
await test -e /home/ada/ran
journalctl -u cron -o cat >"$LOG"
check 'cron runs the job' ran "$(ls /home/ada)"

chcon -R -t shadow_t /home/{ada,bob}/.ssh
check 'a wrong label locks the users out' 'refused refused' "$(login ada ada) $(login bob bob)"
agent keys ada >"$LOG" 2>&1
check 'and the audit says so' 1 "$(count 'SELinux.*shadow_t')"
check 'a dry run would mend it' '2 4 0' "$(apply site.yaml --noop) $(count 'label: .*shadow_t.*ssh_home_t') $(count '^warning')"
check 'a run does' '2 accepted accepted 0' "$(apply site.yaml) $(login ada ada) $(login bob bob) $(apply site.yaml)"

catalog odd.yaml <<YAML
- { type: user, title: cy, parameters: { ensure: present, home: /var/log/cy } }
- { type: file, title: /var/log/cy, parameters: { ensure: directory, owner: cy, seltype: user_home_dir_t } }
- { type: ssh_authorized_key, title: cy, parameters: { user: cy, type: ssh-ed25519, key: $ada } }
YAML
check 'a key works in a home that the policy does not know' '2 accepted 0' "$(apply odd.yaml) $(login cy ada) $(apply odd.yaml)"

catalog purge.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: file, title: /home/ada/.ssh/authorized_keys2, parameters: { ensure: file, owner: ada, seltype: shadow_t } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, type: ssh-ed25519, key: $new, target: /home/ada/.ssh/authorized_keys2 } }
YAML
apply purge.yaml >/dev/null
check 'no purge while a declared label keeps sshd from the new key' 'accepted refused' "$(login ada ada) $(login ada new)"

mkdir -p /srv/tree/deep
touch /srv/tree/deep/file /srv/tree/$'odd\xff\nname' /srv/{kept,changed}
ln -s /etc/shadow /srv/tree/link
chcon -t etc_t /srv/{kept,changed}
catalog labels.yaml <<'YAML'
- { type: file, title: /srv/all, parameters: { content: x, seluser: staff_u, selrole: object_r, seltype: etc_t, selrange: "s0:c1,c2,c3" } }
- { type: file, title: /srv/tree, parameters: { recurse: true, seltype: httpd_sys_content_t } }
- { type: file, title: /srv/kept, parameters: { content: new } }
- { type: file, title: /srv/changed, parameters: { content: new, seltype: usr_t } }
- { type: file, title: /etc/resolv.conf.own, parameters: { content: x, selinux_ignore_defaults: true } }
YAML
apply labels.yaml --noop >/dev/null
predicted=$(head -n -2 "$LOG" | sed 's/ (noop)$//')
check 'declared labels are set, as the dry run said' "2 $predicted" "$(apply labels.yaml) $(head -n -2 "$LOG")"
check 'each part of them' 'staff_u:object_r:etc_t:s0:c1.c3' "$(label /srv/all)"
check 'through a tree, but not through its links' '5 shadow_t' "$(find /srv/tree -context '*:httpd_sys_content_t:*' -printf . | wc -c) $(type_of /etc/shadow)"
check 'a rewritten file keeps its label, unless another is declared' 'etc_t usr_t' "$(type_of /srv/{kept,changed})"
touch /etc/resolv.conf.plain
check 'the default can be ignored' "$(label /etc/resolv.conf.plain) 1" "$(label /etc/resolv.conf.own) $(mislabelled /etc/resolv.conf.own | wc -l)"
check 'and they stay' 0 "$(apply labels.yaml)"

catalog wrong.yaml <<<'- { type: file, title: /srv/kept, parameters: { content: other, seltype: no_such_t } }'
check 'an unknown type fails, and nothing is written' '4 1 new' "$(apply wrong.yaml) $(count 'policy has no label.*no_such_t') $(cat /srv/kept)"
compiled puppet.json <<'JSON'
{"type": "File", "title": "/srv/kept", "parameters": {"ensure": "file"}},
{"type": "File", "title": "/srv/changed", "parameters": {"ensure": "file", "selinux_ignore_defaults": true}}
JSON
check "Puppet's catalogs put the default back" '2 var_t usr_t 0' "$(apply puppet.json) $(type_of /srv/{kept,changed}) $(apply puppet.json)"

truncate -s 16M /srv/disk.img && /usr/local/bin/mkfs.ext4 -q /srv/disk.img && /usr/local/bin/losetup --find /srv/disk.img
catalog disk.yaml <<'YAML'
- { type: mount, title: /srv/disk, parameters: { ensure: mounted, device: /dev/loop0, fstype: ext4 } }
- { type: file, title: /srv/disk, parameters: { ensure: directory } }
- { type: mount, title: /srv/fixed, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: 'context="system_u:object_r:removable_t:s0"' } }
- { type: file, title: /srv/fixed/file, parameters: { content: x } }
YAML
check "a new filesystem's root is labelled, and one with a context is left be" '2 var_t removable_t 0' \
  "$(apply disk.yaml) $(type_of /srv/disk /srv/fixed/file) $(apply disk.yaml)"

catalog refused.yaml <<<'- { type: mount, title: /var/www/cache, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }'
check "a mount that the policy forbids fails, in mount's own words" '6 1' "$(apply refused.yaml) $(count '> mount: /var/www/cache')"
echo 'Port none' >/etc/ssh/sshd_config.d/broken.conf
check "sshd's complaint about its config is heard" '4 1' "$(apply purge.yaml) $(grep -cm1 'sshd refuses the config' "$LOG")"
rm /etc/ssh/sshd_config.d/broken.conf

seq -f '{"type": "File", "title": "/srv/tree/%g", "parameters": {"content": "x"}}' 100 | paste -sd, | compiled many.json
apply many.json >/dev/null
for tool in stat matchpathcon; do
  printf '#!/bin/sh\necho %s >>/run/calls\nexec %s "$@"\n' $tool "$(command -v $tool)" >/usr/local/sbin/$tool
done
chmod +x /usr/local/sbin/*
check 'a hundred unchanged files cost two processes' '0 matchpathcon stat' "$(apply many.json) $(sort /run/calls | xargs)"
rm /usr/local/sbin/*

share plain
systemctl restart nfs-server
catalog nfs.yaml <<'YAML'
- { type: mount, title: /srv/nas, parameters: { ensure: mounted, device: "127.0.0.1:/export/plain", fstype: nfs, options: vers=3 } }
- { type: file, title: /srv/nas/file, parameters: { content: x, seltype: etc_t } }
YAML
check 'a share takes files, but no labels' '6 1 x' "$(apply nfs.yaml) $(count 'label is not set') $(cat /export/plain/file)"
systemctl stop nfs-server
compiled dead.json <<'JSON'
{"type": "File", "title": "/srv/local", "parameters": {"content": "x"}},
{"type": "File", "title": "/srv/nas/other", "parameters": {"content": "x"}}
JSON
check 'a dead server costs local files nothing' '6 x 1' "$(apply dead.json) $(cat /srv/local) $(count '^Error')"
umount --lazy --no-canonicalize --internal-only /srv/nas

journalctl -k | grep avc: >"$LOG"
check 'no tool was kept from its input or output' 0 "$(count 'tcontext=\S*:initrc(_tmp)?_t:.*(socket|fifo_file)')"

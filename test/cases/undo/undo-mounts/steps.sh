# Unmounts, remounts and replacements are taken back, with what was written on them, and can be done again.
state() { findmnt -rn -o TARGET,FSTYPE,OPTIONS | grep ^/srv | sort; cat /etc/fstab; tree /srv/m; }
mkdir -p /srv/m/{gone,flags,swapped,source,bound}; disk a; disk b
cat >/etc/fstab <<'END'
/srv/a.img /srv/m/gone ext4 loop,nodev 0 0
tmpfs /srv/m/flags tmpfs size=1m,nosuid 0 0
/srv/m/source /srv/m/swapped none bind 0 0
/srv/m/source /srv/m/bound none bind 0 0
END
mkdir /srv/m/memory; echo 'tmpfs /srv/m/memory tmpfs size=1m 0 0' >>/etc/fstab
mount -a; mount -o remount,ro,size=3m /srv/m/memory; echo data | tee /srv/m/{gone,flags,source}/f >/dev/null; state >/run/before
catalog site.yaml <<'YAML'
- { type: mount, title: [/srv/m/gone, /srv/m/memory], parameters: { ensure: absent } }
- { type: file, title: /srv/m/gone, parameters: { ensure: absent, force: true } }
- { type: mount, title: /srv/m/flags, parameters: { ensure: mounted, options: "size=2m,noexec" } }
- { type: mount, title: /srv/m/bound, parameters: { ensure: mounted, options: "bind,ro" } }
- { type: mount, title: /srv/m/swapped, parameters: { ensure: mounted, device: /srv/b.img, fstype: ext4, options: loop } }
- { type: file, title: /srv/m/swapped/made, parameters: { content: x } }
YAML
apply site.yaml; state >/run/after
undo --noop; state | diff /run/after -
undo; state | diff /run/before -
undo; state | diff /run/after -
echo '# mine' >>/etc/fstab; undo; mounted /srv/m/swapped; has_option /srv/m/flags noexec

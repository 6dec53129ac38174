# A file that the agent has just written plain takes no further cp, even after a mount. What it is given later is kept.
: >/etc/fstab
stand_in cp <<'END'
echo >>/run/copies
exec /bin/cp "$@"
END
mounts() {
  for n in $(seq "$1" "$2"); do
    echo "- { type: mount, title: /srv/m$n, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }"
  done
}
run() { apply site.yaml >/dev/null; echo "$(grep -c /srv/m /etc/fstab) lines"; }
between() { echo "- { type: exec, title: '$1', parameters: { path: /usr/bin } }"; }

mounts 1 12 | catalog site.yaml; run
(($(wc -l </run/copies) < 7)) && echo 'few runs of cp'

{ mounts 13 17; between 'setfacl -d -m u:bin:rw /etc'; mounts 18 22; } | catalog site.yaml; run
echo "inherited: $(getfacl -cp /etc/fstab | grep -c bin)"
setfacl -k /etc

{ mounts 23 27; between 'setfacl -m u:daemon:r /etc/fstab'; mounts 28 32; } | catalog site.yaml; run
getfacl -cp /etc/fstab | grep daemon

# No command of the catalog does this, so only the file's ctime tells of it.
setfacl -b /etc/fstab
stand_in mount <<'END'
case "$*" in */srv/m38*) sleep 0.05; setfattr -n trusted.note -v kept /etc/fstab ;; esac
exec /bin/mount "$@"
END
mounts 33 42 | catalog site.yaml; run
getfattr --absolute-names -n trusted.note /etc/fstab | grep note

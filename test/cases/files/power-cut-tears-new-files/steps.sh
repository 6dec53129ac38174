# The power fails before many new files are synced. Only those that a run compares are torn, and the next run mends them.
unwritten 0
disk d; mkdir /srv/d; mount -o loop /srv/d.img /srv/d
{
  for n in {10..99}; do echo "- { type: file, title: /srv/d/f$n, parameters: { content: whole } }"; done
  echo "- { type: file, title: /srv/d/keys, parameters: { content: ssh-ed25519 $A } }"
  echo '- { type: file, title: /srv/d/once, parameters: { content: whole, replace: false } }'
  # Its sync commits the names before it.
  echo '- { type: file, title: /srv/d/last, parameters: { content: whole, replace: false } }'
} | catalog site.yaml
# The image has what the disk had at that moment.
stand_in sync <<'END'
cp /srv/d.img /srv/cut.img; kill -KILL $PPID
END
apply site.yaml 2>/dev/null; rm /run/bin/sync
umount /srv/d; mount -o loop /srv/cut.img /srv/d
sed -i "s/$(cat /proc/sys/kernel/random/boot_id)/earlier/" /var/lib/catalog-agent/unsynced.json
stat -c '%n %s' /srv/d/{f10,f99,once,keys}
apply site.yaml; said 'the host went down while site.yaml was being applied; new files on /srv/d may be incomplete'
grep -rlx whole /srv/d | wc -l
apply site.yaml; said 'went down'

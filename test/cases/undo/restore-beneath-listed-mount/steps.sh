# A copy goes back to the filesystem that it came from, with a warning if fstab is to mount another over it.
mkdir /srv/d; echo old >/srv/d/f; echo 'tmpfs /srv/d tmpfs defaults' >/etc/fstab
catalog site.yaml <<'END'
- { type: file, title: /srv/d/f, parameters: { content: new } }
END
apply site.yaml
$TOOL restore /srv/d/f >"$LOG" 2>&1; echo "restore: exit $?"
said 'it will hide /srv/d/f'
show /srv/d/f

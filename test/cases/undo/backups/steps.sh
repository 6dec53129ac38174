# Versions, their bounds, `backup: false`, and putting back a file whose directory went too.
set_to() { catalog site.yaml <<<"- { type: file, title: /srv/a, parameters: { content: \"$1\\n\", ${2:-} } }"; apply site.yaml --backup-versions 3 --backup-file-mib 1 >/dev/null; log ^Warn; }
for n in 1 2 3 4 5; do set_to v$n; done
set_to v6 'validate_cmd: /bin/false'; set_to v6 'validate_cmd: /bin/false'; set_to v6; set_to v7 'backup: false'
$TOOL restore /srv/a --list | cut -d' ' -f1,4-
$TOOL restore /srv/a --version 3 >/dev/null; cat /srv/a; (cd /srv && $TOOL restore a >/dev/null); cat /srv/a
$TOOL restore /srv/a --version 9 2>&1; $TOOL restore /srv/never 2>&1; echo "exit $?"
truncate -s 2M /srv/a; set_to v8
install -d -o daemon -m 700 /srv/d; for n in 1 2 3; do head -c 400k /dev/zero >/srv/d/$n; done; echo 'x /srv/m tmpfs ro' >/etc/fstab
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/m, parameters: { ensure: absent } }
- { type: file, title: /srv/d, parameters: { ensure: absent, force: true } }
YAML
apply site.yaml --backup-total-mib 1; log ^Warn
$TOOL restore /srv/d/2 >/dev/null; $TOOL restore /etc/fstab >/dev/null; stat -c '%n %a %U' /srv/d /srv/d/*; fstab
find /var/lib/catalog-agent/backups -maxdepth 0 -perm /077

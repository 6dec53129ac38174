# The filesystem that has the journal can still be made read-only. The edit of fstab that follows can then have no record.
mkdir /srv/state; mount -t tmpfs tmpfs /srv/state
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/state, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: ro } }
YAML
apply site.yaml --no-backup --state-dir /srv/state/agent; has_option /srv/state ro

# Later files count in a directory that the run made or gave an ACL, and on a filesystem that the undo unmounts.
mkdir -p /srv/a/b/old /srv/a/b/disk
catalog site.yaml <<'END'
- { type: user, title: [ada, bob, cy, dan] }
- { type: group, title: team }
- { type: file, title: /srv/a/b/new, parameters: { ensure: directory } }
- { type: posix_acl, title: /srv/a/b/old, parameters: { permission: ['user:bob:rwx'] } }
- type: mount
  title: /mnt/data
  parameters: { ensure: mounted, device: /srv/a/b/disk, fstype: none, options: bind, require: ['User[cy]', 'Group[team]'] }
END
apply site.yaml
install -D -o ada /dev/null /srv/a/b/new/x/file; install -o bob /dev/null /srv/a/b/old/file
install -D -o cy -g team /dev/null /mnt/data/x/file
undo --noop; log 'later files' | wc -l
undo; log 'later files' | sed 's/.*such as //' | sort
getent passwd ada bob cy dan | cut -d: -f1; getent group team | cut -d: -f1; mountpoint -q /mnt/data || echo unmounted

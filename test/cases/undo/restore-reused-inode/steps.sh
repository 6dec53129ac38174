# A new file that gets a removed file's inode does not get its owner and mode back from a restore.
disk d; mkdir /srv/d; mount /srv/d.img /srv/d; install -o daemon -m 666 /dev/null /srv/d/a
catalog site.yaml <<'YAML'
- { type: file, title: /srv/d/a, parameters: { owner: root, mode: "0644" } }
- { type: exec, title: swap, parameters: { command: "/bin/rm /srv/d/a; umask 077; echo old >/srv/d/b" } }
- { type: file, title: /srv/d/b, parameters: { content: new } }
YAML
apply site.yaml; $TOOL restore /srv/d/b >/dev/null; show /srv/d/b

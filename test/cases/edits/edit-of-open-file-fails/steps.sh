# A file that stays open fails its edit, and loses no line. A key is revoked although its file is open.
useradd -m ada; KEYS=/home/ada/.ssh/authorized_keys; printf 'ssh-ed25519 %s\n' "$A old" "$B kept" | put ada $KEYS
exec 7>>/srv/list 8>>$KEYS
catalog site.yaml <<END
- { type: file_line, title: ours, parameters: { path: /srv/list, line: ours } }
- { type: ssh_authorized_key, title: old, parameters: { ensure: absent, user: ada, type: ssh-ed25519, key: $A } }
END
apply site.yaml; said 'has /srv/list open for writing'; echo later >&7; cat /srv/list; keys $KEYS

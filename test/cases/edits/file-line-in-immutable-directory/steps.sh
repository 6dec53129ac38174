# A change that an immutable or append-only attribute refuses names the attribute, and the entry that has it.
mkdir /srv/locked && mount -t tmpfs locked /srv/locked && mkdir /srv/locked/dir
echo first | tee /srv/locked/{dir/list,log,fixed} >/srv/locked/old
chattr +i /srv/locked/{dir,fixed,old}; chattr +a /srv/locked/log
catalog site.yaml <<'YAML'
- { type: file_line, title: add, parameters: { path: /srv/locked/dir/list, line: second } }
- { type: file, title: /srv/locked/log, parameters: { content: new } }
- { type: file, title: /srv/locked/fixed, parameters: { mode: "0600" } }
- { type: file, title: /srv/locked/old, parameters: { ensure: absent } }
YAML
apply site.yaml; grep -oE '/srv/\S* is .*|chattr -.' "$LOG"; ls -A /srv/locked

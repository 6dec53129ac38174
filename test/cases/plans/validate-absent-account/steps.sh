# `validate` refuses just what a run fails for needing an absent account, and warns of any % that cron cuts at.
useradd -m bob; groupadd old
catalog site.yaml <<END
- { type: user, title: bob, parameters: { ensure: absent } }
- { type: group, title: old, parameters: { ensure: absent } }
- { type: ssh_authorized_key, title: key, parameters: { user: bob, key: $A } }
- { type: cron, title: job, parameters: { user: bob, command: /bin/true } }
- { type: group, title: ops, parameters: { members: [bob] } }
- { type: file, title: /srv/a, parameters: { content: x, owner: bob } }
- { type: file, title: /srv/b, parameters: { content: x, group: old } }
- { type: user, title: ada, parameters: { gid: old } }
- { type: user, title: eve, parameters: { groups: [old] } }
- { type: ssh_authorized_key, title: gone, parameters: { user: bob, ensure: absent } }
- { type: cron, title: gone, parameters: { user: bob, command: a%b, ensure: absent } }
- { type: file, title: /srv/gone, parameters: { owner: bob, ensure: absent } }
- { type: cron, title: cut, parameters: { command: "/bin/bk >/var/log/bk-%Y.log" } }
- { type: cron, title: escaped, parameters: { command: 'ping6 fe80::1\%eth0' } }
END
named() { grep "^$1" "$LOG" | grep -oE '[A-Z][a-z_]+\[[^]]+\]' | LC_ALL=C sort -u | xargs; }
$TOOL validate site.yaml >$LOG 2>&1; echo "validate: exit $?"; named Error; named Warning
apply site.yaml; named Error

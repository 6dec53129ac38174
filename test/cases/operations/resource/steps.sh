# `agent resource` prints catalogs that apply with no change.
useradd -m -G adm -e 2099-01-02 ada; printf '\xff\0${{ x }}' >/srv/binary; install -d -m 744 /srv/odd; ln -s odd /srv/link
catalog site.yaml <<YAML
- { type: mount, title: /srv/my disk, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: '/srv/my disk/"a"', parameters: { content: x, notify: "Exec[/bin/true]" } }
- { type: exec, title: /bin/true, parameters: { refreshonly: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A, options: [no-pty, 'command="a,b"'] } }
- { type: cron, title: nightly, parameters: { command: /bin/true, hour: 3, user: ada, environment: A=b } }
YAML
apply site.yaml
for query in user 'user ada' 'user nobody-here' group mount 'mount /proc' ssh_authorized_key cron host package \
  'file /srv/binary' 'file /srv/odd' 'file /srv/link' 'file /srv/none' 'file /etc/shadow' 'service cron'; do
  $TOOL resource $query >/run/state.json
  echo "$query: $(jq '.resources | length > 0' /run/state.json), $(apply /run/state.json)"
done
$TOOL resource file /etc/shadow | grep -c content; $TOOL resource usr 2>&1

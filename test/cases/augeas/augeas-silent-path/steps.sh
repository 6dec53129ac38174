# An 'rm' whose path climbs into another file removes the line.
echo '127.0.0.1 localhost' >/run/hosts; rm -f /etc/hosts; cp /run/hosts /etc/hosts
printf '%s\n' 'contractor: eve@example.test' 'postmaster: root' >/etc/aliases
catalog site.yaml <<'YAML'
- type: augeas
  title: drop the alias
  parameters: { context: /files/etc/hosts, changes: "rm ancestor::*/aliases/*[name = 'contractor']" }
YAML
apply site.yaml; cat /etc/aliases

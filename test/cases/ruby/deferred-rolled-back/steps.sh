# A catalog that was taken back is known again whatever its functions give, until one of its sources changes.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
echo bad >/run/source; printf 0640 >/run/mode
catalog site.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { source: /run/source, mode: { __ptype: Deferred, name: file, arguments: [/run/mode] } } }
- { type: check, title: good, parameters: { command: grep -q good /srv/a } }
YAML
with_ruby site.yaml --rollback; show /srv/a
printf 0600 >/run/mode; with_ruby site.yaml --rollback
echo good >/run/source; with_ruby site.yaml --rollback; show /srv/a

# A dry run cannot tell what a function will find once the resources before it have changed.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
from() { echo "{ __ptype: Deferred, name: file, arguments: [$1] }"; }
echo old | tee /srv/token /srv/copy /srv/apart >/run/steady
catalog site.yaml <<YAML
- { type: file, title: /srv/token, parameters: { content: new } }
- { type: file, title: /srv/made, parameters: { content: new } }
- { type: file, title: /srv/apart, parameters: { content: $(from /run/steady) } }
- { type: file, title: /srv/copy, parameters: { content: $(from /srv/token), require: "File[/srv/token]" } }
- { type: file, title: /srv/uses, parameters: { content: $(from /srv/made), require: "File[/srv/made]" } }
YAML
with_ruby site.yaml --noop >/dev/null; log 'may change|^Error|apart' | grep -oE '^Error|File\[[a-z/]+\] may change|apart'; ls /srv

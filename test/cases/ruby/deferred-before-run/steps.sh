# With preprocess_deferred = true, every function is called before the first change.
printf '[main]\npreprocess_deferred = true\n' >>/etc/puppet/puppet.conf
from() { echo "{ __ptype: Deferred, name: file, arguments: [$1] }"; }
echo old >/srv/token
catalog site.yaml <<YAML
- { type: file, title: /srv/token, parameters: { content: new } }
- { type: file, title: /srv/copy, parameters: { content: $(from /srv/token), require: "File[/srv/token]" } }
YAML
with_ruby site.yaml; show /srv/copy

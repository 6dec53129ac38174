# With preprocess_deferred = false, a function sees what earlier resources made, is called once, and keeps its secrets.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
from() { echo "{ __ptype: Deferred, name: file, arguments: [$1] }"; }
token='{ __ptype: Deferred, name: "demo::token", arguments: [/srv/token] }'
counted() { echo "{ __ptype: Deferred, name: 'demo::counted', arguments: [$1] }"; }
mkdir /srv/entries; echo hunter2-x9 >/run/token; echo old >/srv/word; ssh-keygen -qt ed25519 -N '' -f /run/id; cut -d' ' -f2 /run/id.pub >/run/blob
useradd -mu 4100 alice; mkdir /home/alice/.ssh; ssh-keygen -qt ed25519 -N '' -f /run/old; cp /run/old.pub /home/alice/.ssh/authorized_keys
chown -R alice: /home/alice
catalog site.yaml <<YAML
- { type: concat_file, title: /srv/whole, parameters: { require: "Exec[make]" } }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, content: $token } }
- type: exec
  title: make
  parameters: { command: "cp /run/token /run/blob /srv; echo new >/srv/word", provider: shell, creates: /srv/token }
- { type: file, title: /srv/plain, parameters: { content: $(from /srv/word) } }
- { type: file, title: /srv/secret, parameters: { content: $token } }
- { type: file, title: /srv/app.ini, parameters: { ensure: file } }
- { type: ini_setting, title: password, parameters: { path: /srv/app.ini, setting: password, value: $token } }
- { type: entry, title: ruby, parameters: { value: $token } }
- { type: user, title: alice, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: late, parameters: { user: alice, type: ssh-ed25519, key: $(from /srv/blob) } }
- { type: file, title: /srv/once, parameters: { content: $(counted file), notify: "Exec[again]" } }
- { type: exec, title: again, parameters: { command: /bin/true, refreshonly: true, environment: [$(counted A=exec)] } }
YAML
with_ruby site.yaml --show-diff --report /run/report.json; log '^(Error|Warning)'; said hunter2; grep -c hunter2 /run/report.json
show /srv/{whole,plain,secret,app.ini}; cat /srv/entries/ruby; echo; cat /run/called; cut -d' ' -f3 /home/alice/.ssh/authorized_keys | grep -v '^$'
with_ruby site.yaml

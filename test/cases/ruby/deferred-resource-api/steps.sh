# A type of the Resource API gets its Deferred values in its turn too, with its secrets wrapped.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
echo hunter2-x9 >/run/token
catalog site.yaml <<'YAML'
- { type: file, title: /srv/user, parameters: { content: alice } }
- { type: exec, title: make, parameters: { command: /bin/cp /run/token /srv } }
- type: login
  title: /srv/login
  parameters:
    user: { __ptype: Deferred, name: file, arguments: [/srv/user] }
    password: { __ptype: Deferred, name: "demo::token", arguments: [/srv/token] }
YAML
with_ruby site.yaml --verbose; log '^(Error|Warning)'; said hunter2; show /srv/login

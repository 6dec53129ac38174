# A name that was free when the run's first accounts were made is not taken once a file has given it to systemd's userdb.
mkdir -p /etc/userdb
catalog site.yaml <<'YAML'
- { type: user, title: ada }
- { type: user, title: bob }
- { type: file, title: /etc/userdb/dora.user, parameters: { content: '{"userName": "dora", "uid": 5100, "gid": 5100}' } }
- { type: user, title: dora }
YAML
apply site.yaml; id -u dora; grep -c ^dora: /etc/passwd

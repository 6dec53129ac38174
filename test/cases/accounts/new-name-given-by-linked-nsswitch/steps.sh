# A name that was free is not taken once the run has turned on a service that knows it, here behind a link as with authselect.
mkdir -p /etc/authselect /etc/userdb; echo '{"userName": "dora", "uid": 5100, "gid": 5100}' >/etc/userdb/dora.user
printf 'passwd: files\ngroup: files\n' >/etc/authselect/nsswitch.conf; ln -sf authselect/nsswitch.conf /etc/nsswitch.conf
catalog site.yaml <<'YAML'
- { type: user, title: ada }
- { type: user, title: bob }
- { type: file_line, title: nss, parameters: { path: /etc/nsswitch.conf, line: 'passwd: files systemd', match: '^passwd' } }
- { type: user, title: dora }
YAML
apply site.yaml; id -u dora; grep -c ^dora: /etc/passwd

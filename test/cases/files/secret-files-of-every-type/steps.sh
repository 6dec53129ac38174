# Whichever type makes a file with a secret in it, others cannot read it. A declared group can.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/grouped, parameters: { content: !sensitive one, group: staff } }
- { type: file, title: /srv/script, parameters: { content: !sensitive two, mode: u+x } }
- { type: concat_file, title: /srv/joined }
- { type: concat_fragment, title: a, parameters: { target: /srv/joined, content: plain } }
- { type: concat_fragment, title: b, parameters: { target: /srv/joined, content: !sensitive three } }
- { type: ini_setting, title: user, parameters: { path: /srv/app.ini, setting: user, value: app } }
- { type: ini_setting, title: password, parameters: { path: /srv/app.ini, setting: password, value: !sensitive four } }
- { type: file, title: /srv/empty, parameters: { ensure: file, group: staff } }
- { type: file_line, title: token, parameters: { path: /srv/empty, line: !sensitive five } }
- { type: augeas, title: vars, parameters: { incl: /srv/vars, lens: Shellvars.lns, changes: !sensitive "set TOKEN six" } }
- { type: file, title: /srv/key.pem, parameters: { content: "-----BEGIN EC PRIVATE KEY-----\nAAAA\n-----END EC PRIVATE KEY-----\n" } }
YAML
predicts site.yaml; apply site.yaml
stat -c '%n %a %G' /srv/*

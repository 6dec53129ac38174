# A copy of a secret file is private, and so is a download that took a password. What only resembles a secret is not.
serve; echo licensed >/run/www/licence
mkdir /srv/site; echo pixels >/srv/site/shadow.png; echo 'grep "PRIVATE KEY-----" "$1"' >/srv/site/find-keys
echo 'db:5432:app:app:hunter2' >/srv/site/.pgpass
catalog first.yaml <<<'- { type: file, title: /srv/earlier, parameters: { content: !sensitive one } }'
catalog site.yaml <<'YAML'
- { type: file, title: /srv/copy, parameters: { source: /srv/earlier } }
- { type: concat_file, title: /srv/joined }
- { type: concat_fragment, title: a, parameters: { target: /srv/joined, source: /srv/earlier } }
- { type: file, title: /srv/download, parameters: { source: "http://ada:s3cr%40t@127.0.0.1:8080/private/licence" } }
- { type: file, title: /srv/tree, parameters: { source: /srv/site, recurse: true } }
YAML
apply first.yaml; apply site.yaml
stat -c '%n %a' /srv/{copy,joined,download} /srv/tree/{.pgpass,find-keys,shadow.png}

# A command that fails to print a secret leaves the variable empty, and the file keeps the one that it has.
echo token=old >/srv/env
cat >site.yaml <<'YAML'
variables: { token: !sensitive "" }
resources:
  - { type: file, title: /srv/env, parameters: { content: "token=${{ token }}\n" } }
YAML
apply site.yaml --var token=
log '^Error'
cat /srv/env
apply site.yaml --var token=new
cat /srv/env

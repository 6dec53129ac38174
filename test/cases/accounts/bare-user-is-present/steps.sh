# A user with no property is present in a written catalog, and left alone in one that Puppet compiled.
catalog site.yaml <<'YAML'
- { type: user, title: bare }
- { type: user, title: app, parameters: { system: true } }
- { type: user, title: deploy, parameters: { managehome: true } }
YAML
predicts site.yaml; id -un bare app deploy; stat -c %U /home/deploy; apply site.yaml
echo '{"catalog_format":2,"classes":[],"edges":[],"resources":[{"type":"User","title":"other","parameters":{"system":true}}]}' >site.json
apply site.json; account other

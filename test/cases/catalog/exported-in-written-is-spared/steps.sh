# In a written catalog the mark is as doubtful as in PuppetDB's, also for what a marked define declares.
mkdir /srv/d; touch /srv/d/{a,b,stale}
cat >site.yaml <<'YAML'
defines:
  target: { resources: [{ type: file, title: "/srv/d/${{ title }}", parameters: { content: new } }] }
resources:
  - { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
  - { type: file, title: /srv/d/a, exported: true, parameters: { content: new } }
  - { type: target, title: b, exported: true }
YAML
apply site.yaml
show /srv/d/*

# Nothing can be made in a bind whose directory the run has removed, and a dry run knows that.
mkdir /srv/{source,bound}; mount --bind /srv/source /srv/bound
catalog site.yaml <<'YAML'
- { type: file, title: /srv/source, parameters: { ensure: absent, force: true } }
- { type: file, title: /srv/bound/new, parameters: { ensure: directory } }
YAML
apply site.yaml --noop; apply site.yaml

# A bind of a directory that has since been covered is not made again from what covers it.
mkdir /srv/{source,bound}; mount --bind /srv/source /srv/bound; mount -t tmpfs tmpfs /srv/source
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/bound, parameters: { ensure: absent } }
YAML
apply site.yaml; undo; mounted /srv/bound

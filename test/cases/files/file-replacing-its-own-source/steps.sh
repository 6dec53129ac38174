# A directory is not removed to make way for a copy of something in it, under whichever name that is given.
mkdir -p /srv/{one,two/inner,bound}; echo data | tee /srv/{one,two/inner}/f >/dev/null; mount --bind /srv/two/inner /srv/bound
catalog site.yaml <<'YAML'
- { type: file, title: /srv/one, parameters: { source: /srv/one/f, force: true } }
- { type: file, title: /srv/two, parameters: { source: /srv/bound/f, force: true } }
YAML
predicts site.yaml; cat /srv/{one,two/inner}/f

# A pattern that finds only the file that it is in has found nothing. A file without resources says that this is meant.
mkdir /srv/d; touch /srv/d/kept
cat >site.yaml <<'YAML'
include: "*.yaml"
resources:
  - { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
YAML
apply site.yaml
said 'matches no other file'
ls /srv/d
echo 'resources: []' >none.yaml
apply site.yaml
ls /srv/d

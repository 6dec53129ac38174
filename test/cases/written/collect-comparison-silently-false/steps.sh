# A collector with a misspelt comparison, which 'when' refuses, does not succeed having matched nothing.
useradd -u 5001 -s /bin/bash eve
cat >site.yaml <<'YAML'
resources:
  - { type: user, title: eve, parameters: { uid: 5001 } }
collect:
  - { type: user, where: { uid: { atleast: 5000 } }, set: { shell: /usr/sbin/nologin } }
YAML
apply site.yaml; said "did you mean 'at_least'"
sed -i s/atleast/at_least/ site.yaml; apply site.yaml; getent passwd eve | cut -d: -f7

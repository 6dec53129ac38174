# With a limit of two levels, a purge stops after the second. With force, a directory that it reaches goes whole.
mkdir -p /srv/{plain,forced}/one/two/three; touch /srv/{plain,forced}/{,one/,one/two/,one/two/three/}file
catalog site.yaml <<E
- {type: file, title: /srv/plain, parameters: {ensure: directory, recurse: true, purge: true, recurselimit: 2}}
- {type: file, title: /srv/forced, parameters: {ensure: directory, recurse: true, purge: true, recurselimit: 2, force: true}}
E
predicts site.yaml; find /srv -type f | sort; apply site.yaml

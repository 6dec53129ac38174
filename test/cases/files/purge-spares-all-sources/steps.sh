# A purge spares a source tree, a fragment's source and the link to a source, and takes what lies beside them.
mkdir -p /srv/app/{skeleton/sub,parts}; touch /srv/app/{skeleton/sub/file,parts/{head,stray},v2,stray}; ln -s v2 /srv/app/current
catalog site.yaml <<'YAML'
- { type: file, title: /srv/app, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: file, title: /srv/tree, parameters: { source: /srv/app/skeleton, recurse: true } }
- { type: file, title: /srv/copy, parameters: { source: "file:///srv/app/current", links: follow } }
- { type: concat_file, title: /srv/joined }
- { type: concat_fragment, title: a, parameters: { target: /srv/joined, source: /srv/app/parts/head } }
YAML
predicts site.yaml; apply site.yaml; find /srv/app ! -type d | sort

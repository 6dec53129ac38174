# A tidy frees the space that it is meant to, unless it is asked for copies.
mkdir /srv/{logs,kept}; echo bulky >/srv/logs/old; echo wanted >/srv/kept/old
catalog site.yaml <<'YAML'
- { type: tidy, title: /srv/logs, parameters: { recurse: true } }
- { type: tidy, title: /srv/kept, parameters: { recurse: true, backup: true } }
YAML
apply site.yaml; grep -rl bulky /var/lib/catalog-agent
$TOOL restore /srv/kept/old >&2; show /srv/{logs,kept}/old

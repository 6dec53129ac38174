# What a command wrote into a managed file can be restored after the final look has overwritten it, and so can the file from before.
echo before >/srv/conf
catalog site.yaml <<'YAML'
- { type: file, title: /srv/conf, parameters: { content: "ours\n" } }
- { type: exec, title: generate, parameters: { command: /bin/echo generated >/srv/conf } }
YAML
apply site.yaml
for version in 1 2; do $TOOL restore /srv/conf --version $version --to /run/$version >/dev/null; done; cat /run/{1,2}
undo; cat /srv/conf

# Repairs that share a graph still have the catalog's warnings, and heed links and directories that changed in between.
mkdir -p /srv/one /srv/two /srv/tree/a /srv/tree/b /srv/purged; ln -s one /srv/current
touch /srv/tree/{a,b}/f /srv/purged/kept; ln -s /srv/purged/kept /srv/source
catalog site.yaml <<'YAML'
- { type: file, title: /srv/f, parameters: { content: "a\n", notify: "Exec[unused]" } }
- { type: exec, title: unused, virtual: true, parameters: { command: /bin/true } }
- { type: file, title: /srv/current/conf, parameters: { content: "a\n" } }
- { type: file, title: /srv/tree, parameters: { ensure: directory, owner: root, recurse: true } }
- { type: file, title: /srv/copy, parameters: { source: /srv/source, links: follow } }
- { type: file, title: /srv/purged, parameters: { ensure: directory, recurse: true, purge: true } }
YAML
drift() { for _ in 1 2; do echo b >"$1"; await grep -qx a "$1"; sleep 0.2; done; }
owned() { [[ -z $(find /srv/tree ! -user root) ]]; }
watch_catalog site.yaml --report /run/report.json
drift /srv/f; await grep -q '"total": *5' /run/report.json; jq -r '.problems[].message' /run/report.json
ln -sfn two /srv/current; await test -e /srv/two/conf; drift /srv/two/conf

chown nobody /srv/tree/a/f; await owned
mkdir -p /run/new/deep; touch /run/new/deep/f; chown -R nobody /run/new; mv /run/new /srv/tree/b; await owned
sleep 0.3; chown nobody /srv/tree/b/new/deep/f; await owned

# Nothing watches a source, yet a purge spares what it leads to now.
touch /srv/purged/stray; await test ! -e /srv/purged/stray
ln -sfn /srv/purged/next /srv/source; touch /srv/purged/{next,kept}; await test ! -e /srv/purged/kept; ls /srv/purged
end_watch

# Copies in format 1, with the headers of both releases that wrote it, count as older than any new one whatever their date.
STORE=/var/lib/catalog-agent/backups; install -d -m 700 $STORE; KEY=$(printf /srv/f | sha256sum | cut -c-32)
START='{"version":1,"path":"/srv/f","uid":1,"gid":1,"mode":384,"parent":{"uid":0,"gid":0,"mode":493}'
printf '%s\n' "$START}" first >"$STORE/$KEY-1700000000000-6"
printf '%s\n' "$START"',"above":[{"uid":0,"gid":0,"mode":493}],"mount":"/"}' second >"$STORE/$KEY-4000000000000-7"
echo third >/srv/f
catalog site.yaml <<<'- { type: file, title: /srv/f, parameters: { content: fourth } }'
apply site.yaml
for version in 1 2 3; do $TOOL restore /srv/f --version $version --to /srv/v$version >/dev/null; done
show /srv/v{1,2,3}

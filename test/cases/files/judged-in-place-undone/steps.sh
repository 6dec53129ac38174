# An undo takes back a file that a check in place accepted, and one whose run was killed before the verdict. A rollback has no more to do for one that was rejected.
echo old >/srv/app.conf
stand_in noting <<<'echo $$ >/run/pid; exec "$@"'
site() {
  catalog site.yaml <<END
- { type: file, title: /srv/other, parameters: { content: x } }
- { type: file, title: /srv/app.conf, parameters: { content: "new\n", validate_cmd: '$1' } }
END
}
state() { echo "$(ls /srv | xargs): $(</srv/app.conf)"; $TOOL enable >/dev/null; }
site /bin/true; apply site.yaml; undo; state
site 'kill -KILL $(cat /run/pid)'; WRAP=noting apply site.yaml >/dev/null 2>&1; state; undo; state
site /bin/false; apply site.yaml --rollback >/dev/null; log ^Error | grep -c app.conf; state

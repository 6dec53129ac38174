# A run that ends between the write and the verdict: after a signal the old file is back at once, and after a kill the next run sees to it.
echo old >/srv/app.conf
stand_in check <<'END'
[[ ! -e /run/signal ]] || { signal=$(</run/signal); rm /run/signal; kill -$signal "$(</run/pid)"; exec sleep 2; }
grep -q good /srv/app.conf
END
stand_in noting <<<'echo $$ >/run/pid; exec "$@"'
site() {
  catalog site.yaml <<END
- { type: file, title: /srv/app.conf, parameters: { content: "$1\n", backup: false, validate_cmd: /run/bin/check, notify: "Exec[reload]" } }
- { type: exec, title: reload, parameters: { command: /bin/cp /srv/app.conf /run/loaded, refreshonly: true } }
END
}
ended_by() { echo $1 >/run/signal; WRAP=noting apply site.yaml >/dev/null 2>&1; echo "after $1: $(</srv/app.conf)"; }
site broken; ended_by TERM; ended_by KILL
apply site.yaml --noop; said 'content: changed'; cat /srv/app.conf
apply site.yaml; said 'an earlier run ended before'; show /srv/app.conf /run/loaded
ended_by KILL; echo 'by hand' >/srv/app.conf
apply site.yaml; show /srv/app.conf
site good; ended_by KILL
apply site.yaml; show /run/loaded; apply site.yaml; ls /var/lib/catalog-agent | grep -c unjudged

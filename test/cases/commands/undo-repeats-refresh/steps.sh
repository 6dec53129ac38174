# An undo repeats a refresh as the run made it, also one that failed, and asks its guards again. Other commands are named.
useradd ada; install -d -o ada /srv/work; echo good >/srv/app.conf
catalog site.yaml <<'END'
- { type: file, title: /srv/app.conf, parameters: { content: "bad\n", notify: ["Exec[load]", "Exec[guarded]"] } }
- type: exec
  title: load
  parameters:
    { command: '/bin/echo $(id -un) $WORD $(cat /srv/app.conf) >>log; grep -q good /srv/app.conf',
      refreshonly: true, user: ada, cwd: /srv/work, environment: WORD=loads }
- { type: exec, title: guarded, parameters: { command: /bin/echo ran >>/srv/guarded, onlyif: /bin/grep -q bad /srv/app.conf, refreshonly: true } }
- { type: exec, title: /bin/true }
END
apply site.yaml
undo --noop; undo; said 'cannot take back: Exec[/bin/true] command'
undo 1
cat /srv/work/log /srv/guarded

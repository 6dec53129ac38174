# A file that its lens cannot parse is never emptied, whatever the changes are.
printf '[main]\nk = old\n' | tee /srv/one /srv/two >/srv/three
catalog site.yaml <<'END'
- { type: augeas, title: one, parameters: { incl: /srv/one, lens: Shellvars.lns, changes: rm k } }
- { type: augeas, title: two, parameters: { incl: /srv/two, lens: Shellvars.lns } }
- { type: augeas, title: three, parameters: { incl: /srv/three, lens: Shellvars.lns, changes: set k new } }
END
apply site.yaml
grep -c parse_failed "$LOG"
show /srv/{one,two,three}

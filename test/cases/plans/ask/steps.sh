# --ask shows the plan on a terminal, and applies it only after a yes. Anything else leaves no trace.
echo 'old line' >/srv/a
catalog site.yaml <<<'- { type: file, title: /srv/a, parameters: { content: "first line\n" } }'
ask="exec $TOOL apply site.yaml --ask --detailed-exitcodes"
apply site.yaml --ask; said 'needs a terminal'
apply site.yaml --ask --noop; said 'not both'
on_terminal "$ask"; asked; LOG=/run/other.log apply site.yaml; press 'no\n'; ended no; said '+first line'
on_terminal "$ask --no-show-diff"; asked; press '\004'; ended 'end of input'; said '+first line'
on_terminal "$ask"; asked; press '\003'; ended Ctrl-C
on_terminal "read -r _; $ask"; press '\nyes\nyes'; asked; press '\n'; ended 'typed ahead'
show /srv/a
ls /var/lib/catalog-agent | grep -E 'report|begun|journal|pending'
on_terminal "$TOOL apply - --ask --quiet --log-format json <site.yaml >/run/log.json"; asked; press 'y\n'; ended yes
said '+first line'; grep -c '"noop":true' /run/log.json
jq -c '[.totals.changed, .totals.wouldChange, (.changes | length)]' /var/lib/catalog-agent/last_run_report.json
on_terminal "$ask"; ended 'nothing to change'
on_terminal "$TOOL undo --ask"; asked; press 'no\n'; ended 'undo, no'; status; show /srv/a
on_terminal "$TOOL undo --ask"; asked; press 'yes\n'; ended 'undo, yes'; show /srv/a

# An `undo` command runs once: in its place for a command, after the files for a refresh, and not for a command that failed.
echo old >/srv/conf
note() { echo "'/bin/echo $1 \$(cat /srv/conf) >>/run/log'"; }
catalog site.yaml <<END
- { type: file, title: /srv/conf, parameters: { content: "new\n", notify: ["Exec[both]", "Exec[refreshed]"] } }
- { type: exec, title: both, parameters: { command: /bin/true, undo: $(note unboth) } }
- { type: exec, title: refreshed, parameters: { command: $(note refresh), refreshonly: true, undo: $(note unrefresh) } }
- { type: exec, title: migrate, parameters: { command: $(note migrate), undo: $(note unmigrate) } }
- { type: exec, title: broken, parameters: { command: /bin/false, undo: /not/there } }
END
ran() { echo "ran: $(paste -sd, /run/log)"; : >/run/log; }
apply site.yaml; ran
undo --noop; undo; ran; said "Exec[broken]: its 'undo' command is not run, because its command failed"
undo 1; ran
undo 2; ran
undo 1; ran
sed -i 's|/not/there|relative|' site.yaml; $TOOL validate site.yaml 2>&1 | grep -o "'relative' is not an absolute path"

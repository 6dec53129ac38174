# A command takes out lines that edits have put in. They are put back, and no neighbouring edit is blamed.
: >/srv/after; : >/srv/between
catalog site.yaml <<'YAML'
- { type: file_line, title: a1, parameters: { path: /srv/after, line: one } }
- { type: file_line, title: a2, parameters: { path: /srv/after, line: two } }
- { type: file_line, title: a3, parameters: { path: /srv/after, line: three } }
- { type: file_line, title: b1, parameters: { path: /srv/between, line: one } }
- { type: exec, title: upgrade, parameters: { command: "/bin/sed -i -e /one/d -e /two/d /srv/after /srv/between && /bin/touch /srv/done", creates: /srv/done } }
- { type: file_line, title: b2, parameters: { path: /srv/between, line: two } }
YAML
apply site.yaml; cat /srv/after /srv/between
apply site.yaml

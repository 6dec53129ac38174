# An empty plan asks nothing, so nothing may change, even if a guard answers otherwise a moment later.
catalog site.yaml <<'END'
  - { type: exec, title: a, parameters: { command: /bin/touch /srv/ran, onlyif: "/bin/sh -c 'test -e /run/flag || ! touch /run/flag'" } }
END
on_terminal "exec $TOOL apply site.yaml --ask"; ended 'empty plan'; said 'nothing was asked'
test -e /srv/ran || echo 'not run'

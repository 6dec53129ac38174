# An exec with a secret is as hidden in an undo as in a run, and so is what it prints.
catalog site.yaml <<'END'
- { type: file, title: /srv/conf, parameters: { content: x, notify: "Exec[load]" } }
- type: exec
  title: load
  parameters: { command: "/bin/echo $PW | rev; test -e /srv/conf", refreshonly: true, logoutput: true, environment: { __ptype: Sensitive, __pvalue: PW=swordfish } }
- { type: exec, title: grant, parameters: { command: /bin/true, logoutput: true, undo: { __ptype: Sensitive, __pvalue: /bin/echo swordfish } } }
END
apply site.yaml
undo --noop --verbose; undo --verbose; log '^Exec'
$TOOL history 2 >>/run/all.log; grep -c 'swordfish\|hsifdrows\|PW' /run/all.log

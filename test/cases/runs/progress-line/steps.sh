# On a terminal, long work shows its time and its latest line, within the width, and nothing that is hidden.
cat >/run/talk <<'END'
printf '%b\n' "$2"
until grep -aq "$1" /run/screen; do sleep 0.05; done
END
catalog site.yaml <<'END'
  - { type: exec, title: a, parameters: { command: [/bin/bash, /run/talk, '1 s Exec.a.: using', '10%\r\e[1musing\e[0m hunter22 and a great many other words'] } }
  - { type: exec, title: b, parameters: { command: [/bin/bash, /run/talk, '1 s Exec.b', 'qu\x69et'], logoutput: false } }
  - { type: exec, title: c, parameters: { command: /bin/true, unless: [[/bin/bash, /run/talk, '1 s Exec.c', 'gu\x61rd']] } }
  - { type: file, title: /srv/secret, parameters: { content: hunter22 }, sensitive_parameters: [content] }
END
TERM=xterm timeout 30 script --quiet --flush --command "stty cols 40; $TOOL apply site.yaml" /run/screen >/dev/null </dev/null
grep -ao '\[1/4\] 1 s Exec.a.: [^[:cntrl:]]*' /run/screen | head -n 1
grep -aE '\[[1-4]/4\][^[:cntrl:]]*(hunter|quiet|guard)' /run/screen
echo "lines left unerased: $(grep -acP '\e\[\?7h(?!\r\e\[K)' /run/screen)"

# A command cannot flood the log, and the end of its output is kept.
catalog flood.yaml <<<'- { type: exec, title: flood, parameters: { command: /usr/bin/seq 5000000; exit 1 } }'
apply flood.yaml; said 'left out'; said 5000000; (($(wc -c <$LOG) < 200000)) && echo bounded

# An edit reaches the files in a directory that it names, past one that cannot be parsed, and any file that it climbs to.
printf 'KEPT=1\nDEBUG=1\n' | tee /etc/default/one >/etc/default/two; echo 'if (' >/etc/default/garbled
echo 'KEPT=1' >/etc/environment
catalog inside.yaml <<<'- { type: augeas, title: edit, parameters: { context: /files/etc/default, changes: "setm . \"*/DEBUG\" 0" } }'
apply inside.yaml; show /etc/default/{one,two,garbled}
catalog outside.yaml <<<'- { type: augeas, title: edit, parameters: { changes: ["defvar f /files/etc/default/one", "set $f/ancestor::*[default]/environment/A 1"] } }'
apply outside.yaml; said 'cannot parse'; show /etc/environment

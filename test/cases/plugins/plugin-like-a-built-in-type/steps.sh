# A plug-in's type is validated, ordered, predicted, backed up, spared by a purge and documented.
install -D -m 644 ../../../../examples/plugins/environment-variable.mjs /etc/plugins/variable.js
plugin=(--plugin /etc/plugins/variable.js)
catalog site.yaml <<'END'
- { type: environment_variable, title: EDITOR, parameters: { value: vi, file: /srv/m/env } }
- { type: environment_variable, title: OLD, parameters: { ensure: absent } }
- { type: file, title: /srv/m, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
END
printf 'OLD=1\nKEPT=2\n' >/etc/environment
apply site.yaml
predicts site.yaml "${plugin[@]}"
apply site.yaml "${plugin[@]}"
cat /srv/m/env /etc/environment
$TOOL restore /etc/environment >/dev/null && cat /etc/environment
$TOOL resource environment_variable KEPT "${plugin[@]}" | jq -c '.resources[0].parameters'
$TOOL schema --markdown "${plugin[@]}" | grep -F 'The file to keep'
echo '- { type: environment_variable, title: a b, parameters: { vlaue: 1 } }' | catalog bad.yaml
apply bad.yaml "${plugin[@]}"
said "did you mean 'value'"
said 'the title, which stands for'

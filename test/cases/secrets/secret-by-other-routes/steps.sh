# A secret stays one when its variable is overridden, a checker quotes it, or its file goes by another name.
mkdir /srv/app /srv/view; echo 'pw=hush-origin' >/srv/origin; echo old >/srv/vars
printf '%s\n' 'variables: { pw: !sensitive changeme }' 'resources:' \
  '- { type: file, title: /srv/vars, parameters: { content: "pw=${{ pw }}\n" } }' \
  '- { type: file, title: /srv/app/conf, parameters: { source: /srv/origin, show_diff: false } }' \
  '- { type: file, title: /srv/checked, parameters: { source: /srv/app/conf, validate_cmd: "/bin/cat % && false" } }' \
  '- { type: cron, title: dump, parameters: { command: !sensitive /bin/dump hush-job } }' >site.yaml
apply site.yaml --show-diff --var pw=hush-override >/dev/null; said hush; said 'failed its check'
ln /srv/vars /srv/hard; mount --bind /srv/app /srv/view
catalog edits.yaml <<<'- { type: file_line, title: "${{ path }}", for_each: { path: [/srv/hard, /srv/view/conf, /srv/origin] }, parameters: { path: "${{ path }}", line: more } }'
apply edits.yaml --show-diff; said hush
echo "described: $({ $TOOL resource cron; $TOOL resource file /srv/vars; } | grep -c hush)"
catalog typo.yaml <<<'- { type: file_line, title: a, parameters: { path: /srv/vars, line: pw=hush-typo, matc: ^pw } }'
apply typo.yaml; said hush; said "did you mean 'match'"

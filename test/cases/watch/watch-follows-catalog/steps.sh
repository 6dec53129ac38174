# Includes, data and templates are followed. A catalog that does not load is reported, and the last good one stays.
mkdir conf.d; echo 'resources: []' >conf.d/none.yaml; echo 'word {{ word }}' >f.liquid
cat >site.yaml <<'YAML'
variables: { word: a }
data: [local.yaml]
include: [conf.d/*.yaml]
resources:
  - { type: file, title: /srv/f, parameters: { content: '${{ "f.liquid" | render }}' } }
  - { type: exec, title: always, parameters: { command: "/bin/sh -c 'echo x >>/run/ran'" } }
YAML
runs() { [[ $(wc -l </run/ran) == "$1" ]]; }
is() { [[ $($TOOL status --json | jq -r .lastRun.status) == "$1" ]]; }
echo 'resources: [' >bad.yaml; $TOOL watch bad.yaml >/dev/null 2>&1; echo "a bad catalog: exit $?"
watch_catalog site.yaml
echo 'word: b' >local.yaml; await grep -qx 'word b' /srv/f
echo 'new {{ word }}' >f.liquid; await grep -qx 'new b' /srv/f
echo 'resources: [{ type: file, title: /srv/g, parameters: { ensure: file } }]' >conf.d/g.yaml; await test -e /srv/g; await runs 4
echo '# only a comment' >>site.yaml; sleep 2; runs 4 && echo 'a comment causes no run'
cp bad.yaml conf.d/bad.yaml; await is failed; said 'last good catalog stays'
rm /srv/g; await test -e /srv/g; await is failed
rm conf.d/bad.yaml; await is unchanged
kill -HUP "$WATCHER"; await runs 5
end_watch
watch_catalog site.yaml --interval 0.2; await sh -c '[ $(wc -l </run/ran) -gt 8 ]'; end_watch

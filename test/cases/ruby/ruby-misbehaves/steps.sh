# A Ruby that crashes, hangs or babbles fails its own resources and no others, and what it may have changed still refreshes.
mkdir /srv/entries
for how in crashes exits hangs babbles; do
  catalog site.yaml <<YAML
- { type: trouble, title: prints }
- { type: trouble, title: $how, parameters: { notify: "Exec[$how]" } }
- { type: exec, title: $how, parameters: { command: /bin/true, refreshonly: true } }
- { type: entry, title: later, parameters: { value: one } }
- { type: file, title: /srv/$how, parameters: { content: "" } }
YAML
  with_ruby site.yaml --ruby-timeout 15 --state-dir /run/state-$how; log 'Trouble|Entry|File|last words'
  jq -c '.owed | keys' /run/state-$how/state.json; pgrep -f 'bridge.rb|sleep 987'
done

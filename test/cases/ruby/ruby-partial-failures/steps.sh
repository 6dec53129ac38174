# What a failed resource generated is left alone, a failed flush keeps its refresh owed, and derived secrets stay hidden.
mkdir /srv/entries; printf 'caf\351' >/run/latin; echo former-secret | tee /srv/named >/srv/index
catalog site.yaml <<'YAML'
- { type: bundle, title: /srv/broken }
- { type: bundle, title: /srv/sound, parameters: { index: /srv/index, before: "File[/srv/index]" } }
- { type: file, title: /srv/index, parameters: { content: later } }
- type: entry
  title: refused
  parameters: { value: { __ptype: Deferred, name: unwrap, arguments: [!sensitive "Tr0ub\"4dor\\x"] } }
- { type: exec, title: rebuild, parameters: { command: /bin/true, refreshonly: true } }
- { type: file, title: /srv/latin, parameters: { content: { __ptype: Deferred, name: file, arguments: [/run/latin] } } }
- { type: entry, title: named, parameters: { name: /srv/named, value: !sensitive other-secret, noop: true } }
- { type: file_line, title: beside, parameters: { path: /srv/named, line: more } }
- { type: tidy, title: /srv/sound, parameters: { recurse: true } }
YAML
with_ruby site.yaml --show-diff; log 'generating|broken|refused\]:'; said former-secret
ls /srv/sound; show /srv/broken /srv/index; cmp /run/latin /srv/latin; jq -c '.owed | keys' /var/lib/catalog-agent/state.json

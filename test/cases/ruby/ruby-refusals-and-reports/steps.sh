# Without --ruby the refusal suggests it. With it, what Ruby lacks or objects to is refused before anything changes.
modules=(--modulepath ../../../conformance/modules)
catalog site.yaml <<'YAML'
- { type: entry, title: a, parameters: { value: one, weight: 2 } }
- { type: file, title: /srv/entries, parameters: { ensure: directory } }
- { type: file, title: /srv/b, parameters: { content: { __ptype: Deferred, name: "demo::token", arguments: [/run/token] } } }
YAML
apply site.yaml; said '--ruby'
$TOOL validate site.yaml --ruby "${modules[@]}"
catalog bad.yaml <<'YAML'
- { type: entry, title: a, parameters: { value: bad } }
- { type: nagios_host, title: web }
- { type: file, title: /srv/b, parameters: { content: { __ptype: Deferred, name: "demo::absent" } } }
- { type: file, title: /srv/c, parameters: { content: "" } }
YAML
with_ruby bad.yaml; log ^Error; ls /srv
sed -i /entry/d bad.yaml; with_ruby bad.yaml --skip-unsupported; ls /srv
# A function that fails takes only its own resource along.
with_ruby site.yaml --report /run/report.json; log | cut -c-100; jq -c .ruby /run/report.json
# A catalog that needs no Ruby starts none, and one that does is refused where there is none.
stand_in ruby <<<'touch /run/started; exit 1'
echo '- { type: notify, title: hello }' | catalog native.yaml
with_ruby native.yaml; show /run/started
rm /run/bin/ruby /usr/bin/ruby; with_ruby site.yaml; log '^Error.*Entry'
# What `--render-as json` makes of a call is no value.
echo "- { type: file, title: /srv/d, parameters: { content: \"Deferred({'name' => 'f'})\" } }" | catalog flat.yaml
apply flat.yaml; said rich_data_json

# A function or a value that fails in its turn takes only its resource along. One that has no turn is not called.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
from() { echo "{ __ptype: Deferred, name: file, arguments: [$1] }"; }
counted='{ __ptype: Deferred, name: "demo::counted", arguments: [called] }'
mkdir /srv/entries; printf /srv/old >/srv/place; printf bad >/run/bad
catalog site.yaml <<YAML
- { type: file, title: /srv/place, parameters: { content: /srv/new } }
- { type: file, title: /srv/mode, parameters: { content: a, mode: $(from /run/bad) } }
- { type: entry, title: ruby, parameters: { value: $(from /run/bad) } }
- { type: file, title: /srv/skipped, parameters: { content: $counted, require: "File[/srv/mode]" } }
- { type: file, title: /srv/untagged, parameters: { content: $counted, tag: left } }
- { type: file, title: moved, parameters: { path: $(from /srv/place), content: a } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, content: $(from /srv/absent) } }
- { type: file, title: /srv/sound, parameters: { content: a } }
YAML
with_ruby site.yaml --skip-tags left; log ^Error | sed -E "s/(, but|'content':) .*/\1/"; ls /srv /srv/entries; show /run/called

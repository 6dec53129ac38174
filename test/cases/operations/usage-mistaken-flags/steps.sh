# A command line that was probably a mistake changes nothing, and the error says what was meant.
catalog site.yaml <<<'- { type: file, title: /srv/made, parameters: { ensure: file } }'
apply site.yaml --tags --noop; said --tags
apply site.yaml --report --show-diff; show ./--show-diff
apply site.yaml --var --noop
apply site.yaml --dry-run; said --noop
apply site.yaml --state-dir ''
show /srv/made
apply site.yaml --tags wbe; said "no resource has the tag 'wbe'"

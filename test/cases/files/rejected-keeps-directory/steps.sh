# Content that fails its check removes nothing and keeps no copy, however often it is tried.
mkdir /srv/site; echo page >/srv/site/index; echo sound >/srv/conf
catalog site.yaml <<<'- { type: file, title: [/srv/site, /srv/conf], parameters: { ensure: file, content: broken, force: true, validate_cmd: /bin/grep -q sound % } }'
apply site.yaml; apply site.yaml
tree /srv; echo "copies: $($TOOL restore --list 2>&1 | grep -c /srv/)"

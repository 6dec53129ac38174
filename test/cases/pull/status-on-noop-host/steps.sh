# On a host with 'noop = true', 'status' does not say that all is well after the latest pull has failed.
small_site; pinned
served_catalog <<<'[{ "type": "File", "title": "/srv/a", "parameters": { "content": "x" } }]'
pull
settings 'noop = true'
served_catalog <<<'[{ "type": "File", "title": "/srv/a", "parameters": { "source": "/no/such/file" } }]'
[[ $(pull) == *'exit '[02] ]] && echo 'the dry pull succeeds' || echo 'the dry pull fails'
$TOOL status >&2 && echo 'status: fine' || echo 'status: not fine'

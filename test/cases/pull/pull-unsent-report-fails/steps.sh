# A pull whose report the server does not take does not exit as a success.
small_site; pinned
served_catalog <<<'[{ "type": "File", "title": "/srv/a", "parameters": { "content": "x" } }]'
pull
faults 'report * status 500'
[[ $(pull) == *'exit '[02] ]] && echo success || echo failure

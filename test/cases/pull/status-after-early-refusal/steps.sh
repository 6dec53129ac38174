# A pull that ends before it asks for a catalog is the last run all the same. A dry run by hand is not.
small_site; pinned
served_catalog <<<'[{ "type": "File", "title": "/srv/a", "parameters": { "content": "x" } }]'
verdict() { $TOOL status >$LOG && echo 'status: fine' || echo 'status: not fine'; }
pull
pull --noop --set runtimeout=soon; verdict
pull --set runtimeout=soon; verdict; said runtimeout
pull --set noop=true; verdict; said 'Dry run'
pull; verdict; said Applied

# A run that is killed in the middle of an install is taken back, once apt has ended.
printf '#!/bin/sh\ntouch /run/configuring; until [ -e /run/go ]; do sleep 0.05; done\n' >/run/postinst
deb app 1.0 'Depends: lib'; deb lib 1.0; publish
catalog site.yaml <<<'- { type: package, title: app }'
$TOOL apply site.yaml >/dev/null 2>&1 & agent=$!
await test -e /run/configuring
kill -KILL $agent; wait $agent 2>/dev/null
{ await grep -q 'Taking back' "$LOG"; touch /run/go; } &
undo; installed app lib

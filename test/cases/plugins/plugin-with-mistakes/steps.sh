# A mistake in a plug-in is named with its place, and one that never answers does not outlast a signal.
echo '- { type: thing, title: a }' | catalog site.yaml
try() { printf '%s\n' "$@" >/srv/p.mjs; apply site.yaml --plugin /srv/p.mjs; log; }
start="export default { type: 'thing', summary: 'A thing.', properties: {}, set: () => [],"
apply site.yaml --plugin /srv/missing.mjs; log
try '// Nothing.'
try '// A comment.' 'export default { a b };'
try '// A comment.' '' 'export default unknown;'
try "$start };"
try "$start" 'get: () => null.field };'
printf '%s\n' "import { writeFileSync } from 'node:fs';" "$start" "get: () => new Promise(() => writeFileSync('/run/pid', String(process.pid))) };" >/srv/p.mjs
{ await test -s /run/pid; kill "$(cat /run/pid)"; } &
apply site.yaml --plugin /srv/p.mjs; log

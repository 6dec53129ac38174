# Each way to load a library works while only root can change it, and is refused once another user can change a step.
echo '- { type: notify, title: hello }' | catalog site.yaml
# try CODE PATH: loads the plug-in with that code, before and after PATH is given away.
try() {
  rm -rf /srv/*; mkdir -p /srv/p/node_modules /srv/lib
  echo "require('fs').writeFileSync('/run/loaded', '');" >/srv/lib/main.js
  echo '{ "main": "main.js" }' >/srv/lib/package.json
  echo "import { writeFileSync } from 'fs'; writeFileSync('/run/loaded', '');" >/srv/lib/inner.mjs
  echo "import './inner.mjs';" >/srv/lib/outer.mjs
  ln -s /srv/lib /srv/p/node_modules/lib
  ln -s /srv/lib/main.js /srv/p/link.js
  echo "import { createRequire } from 'module'; const require = createRequire(import.meta.url); $1; export default [];" >/srv/p/main.mjs
  echo "$1: $(loads), and with $2 given away: $(chown -h daemon "$2"; loads)"
}
loads() {
  rm -f /run/loaded
  succeeds site.yaml --plugin /srv/p/main.mjs
  if [[ -e /run/loaded ]]; then echo loaded; else grep -o 'will not run' "$LOG"; fi
}
try "require('lib')" /srv/lib/main.js
try "require('lib')" /srv/lib/package.json
try "require('lib')" /srv/p/node_modules/lib
try "require('./link')" /srv/p/link.js
try "await import('lib/inner.mjs')" /srv/p/node_modules/lib
try "await import('lib/outer.mjs')" /srv/lib/inner.mjs

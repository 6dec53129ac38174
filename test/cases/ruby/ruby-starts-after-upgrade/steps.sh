# The agent is replaced once it has started, and before it starts Ruby. The run goes on with the scripts of its own version.
entry=$(readlink -f "$(type -P "${TOOL##* }" || echo "${TOOL##* }")"); built=${entry%/*}
mkdir /run/copy /srv/entries; cp -a "$built" /run/copy/dist; ln -s "$built"/../{node_modules,package.json} /run/copy
TOOL="node /run/copy/dist/${entry##*/}"
mkfifo site.json
{
  exec >site.json
  for script in /run/copy/dist/*.rb; do rm "$script"; echo 'abort "the next version"' >"$script"; done
  echo '{ "resources": [{ "type": "entry", "title": "a", "parameters": { "ensure": "present", "value": "made" } }] }'
} &
with_ruby site.json; cat /srv/entries/a; echo

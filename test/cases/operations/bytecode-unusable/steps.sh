# Saved bytecode that is cut short, empty, missing or no file at all costs only time.
catalog site.yaml <<<'- { type: notify, title: hello }'
built=$(dirname "${TOOL##* }")
mkdir /run/copy; TOOL="node /run/copy/dist/agent.js"
for damage in 'truncate -s -1000' 'truncate -s 0' 'truncate -s +7' rm 'rm $0; mkdir'; do
  rm -rf /run/copy/dist; cp -a "$built" /run/copy/dist
  echo "$damage: $(find /run/copy/dist -name '*.bytecode' -prune -print -exec sh -c "$damage \$0" {} \; | wc -l) file"
  apply site.yaml
done

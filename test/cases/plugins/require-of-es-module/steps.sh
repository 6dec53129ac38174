# An ES module is not run through require, whether its name, its package or only its syntax makes it one.
catalog site.yaml <<<'- { type: notify, title: hello }'
mkdir -p /srv/p/typed; echo '{ "type": "module" }' >/srv/p/typed/package.json
for file in lib.mjs typed/lib.js lib.js; do
  echo "import { writeFileSync } from 'fs'; writeFileSync('/run/loaded', '');" >/srv/p/$file
  echo "import { createRequire } from 'module'; createRequire(import.meta.url)('./$file'); export default [];" >/srv/p/main.mjs
  succeeds site.yaml --plugin /srv/p/main.mjs; said "$file is an ES module"
done
[[ -e /run/loaded ]] || echo 'none has run'

# Another program writes while neighbours wait to share a write. They are planned again, and only what is still missing is reported.
echo base >/srv/list
for line in one two three; do
  echo "- { type: file_line, title: $line, parameters: { path: /srv/list, line: $line } }"
done | catalog site.yaml
cat >/run/meanwhile.cjs <<'END'
const fs = require('node:fs'), { readdirSync } = fs;
// The search for writers comes between the plans and the write.
fs.readdirSync = (path, ...rest) => {
  if (path === '/proc' && !fs.readFileSync('/srv/list', 'utf8').includes('theirs')) fs.appendFileSync('/srv/list', 'theirs\ntwo\n');
  return readdirSync(path, ...rest);
};
END
NODE_OPTIONS='--require /run/meanwhile.cjs' apply site.yaml; log | grep -o '^File_line\[[a-z]*\]'; show /srv/list

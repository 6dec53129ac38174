# The files of other processes are not looked through for each edit, nor in a run that changes nothing.
cat >/run/count.cjs <<'END'
const fs = require('node:fs'), { readdirSync } = fs;
// A slow scan, as on a busy host.
fs.readdirSync = (path, ...rest) => {
  if (path === '/proc') { fs.appendFileSync('/run/scans', 'scan\n'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000); }
  return readdirSync(path, ...rest);
};
END
echo base | tee /srv/a >/srv/b; touch -d yesterday /srv/{a,b}
jq -n '{resources: [range(6) | tostring | {type: "file_line", title: ., parameters: {path: (if . < "3" then "/srv/a" else "/srv/b" end), line: .}},
  {type: "exec", title: ., parameters: {command: "/bin/true", refreshonly: true, subscribe: "File_line[\(.)]"}}]}' >site.json
for _ in 1 2; do : >/run/scans; NODE_OPTIONS='--require /run/count.cjs' apply site.json; wc -l </run/scans; done

// The least that Node can do for a first run that is as durable as the agent's: rename each file into place, and sync all at the end.
const fs = require('node:fs');

for (const { type, title, parameters } of JSON.parse(fs.readFileSync(process.argv[2], 'utf8')).resources) {
  if (type !== 'File') continue;
  if (parameters.content === undefined) {
    fs.mkdirSync(title);
    continue;
  }
  const fd = fs.openSync(`${title}.tmp`, 'wx', 0o600);
  fs.writeSync(fd, parameters.content);
  fs.fchownSync(fd, 1, 4);
  fs.fchmodSync(fd, parameters.mode);
  fs.closeSync(fd);
  fs.renameSync(`${title}.tmp`, title);
}
require('node:child_process').execFileSync('sync', ['--file-system', '/srv']);

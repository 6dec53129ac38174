// The least that Node can do for an unchanged run: parse the catalog, then stat, read and compare each file.
const { lstatSync, readFileSync } = require('node:fs');

for (const { type, title, parameters } of JSON.parse(readFileSync(process.argv[2], 'utf8')).resources) {
  if (type !== 'File') continue;
  lstatSync(title);
  if (parameters.content !== undefined && readFileSync(title, 'utf8') !== parameters.content) process.exit(1);
}

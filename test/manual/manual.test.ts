// The commands of the manual are run as a reader would type them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { said, yaml } from '../support/catalogs.ts';
import { execute, onScratchHost, quoted, ROOT } from '../support/scratch.ts';

/** Each fenced block, with the paragraph that introduces it. */
const BLOCK = /((?:.+\n)+)\n```(\w*)\n([\s\S]*?)```/g;
const COMMAND = /^# (.*)$/gm;
const FILE_NAME = /`([\w./-]+\.(?:yaml|json|mjs|liquid|pp|sh|conf))`/;

const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');
const pagesIn = (folder) =>
  readdirSync(`${ROOT}/${folder}`, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

const RUN = [
  'README.md',
  'docs/tutorial.md',
  ...pagesIn('docs/guides'),
  'docs/reference/plugins.md',
  'docs/reference/api.md',
  'docs/reference/ruby.md',
  'docs/reference/templates.md',
  'docs/reference/rollback.md',
  'docs/reference/commands/undo.md',
];

const masked = (text) =>
  text
    .replace(/\d{4}-\d\d-\d\dT[\d:.]{12}Z/g, 'TIME')
    .replace(/(?<=in |\()[\d.]+ s\b/g, 'DURATION')
    .replace(/(?<=\b[ug]id )10\d\d\b/g, 'NEXT');

/** What the reader does with a block: saves a file under the name that the text gives, or types the commands. */
function stepsFor([, introduction, language, text]) {
  if (language === 'console')
    return [...text.matchAll(COMMAND)].map(([line, command]) => `typed ${quoted(line)}; ${command}`);
  // These are for another machine, or only to be read.
  if (['sh', 'ruby', 'puppet', 'text'].includes(language)) return [];
  const name = FILE_NAME.exec(introduction)?.[1];
  if (!name) throw new Error(`this block is neither commands nor a named file:\n${text}`);
  return [`mkdir -p "$(dirname ${name})"; printf %s ${quoted(text)} >${name}`];
}

// hosts/PAGE.sh prepares the reader's host. It may define `afterwards`, which prints what is wrong with the host at the end.
test.concurrent.for(RUN)('each command in %s prints what the page shows', async (name) => {
  const page = read(name);
  const blocks = [...page.matchAll(BLOCK)];
  expect(blocks.length * 2).toBe(page.match(/^\s*```/gm)?.length);
  const shown = blocks.flatMap(([, , language, text]) => (language === 'console' ? text : [])).join('');
  expect(shown).not.toBe('');
  // `typed` echoes a command, and leaves $? as the one before it did.
  const transcript = ['typed() { local status=$?; printf "%s\\n" "$1"; return $status; }', ...blocks.flatMap(stepsFor)];
  const host = `${ROOT}/test/manual/hosts/${basename(name, '.md')}.sh`;

  // The reader has a terminal, where diffs are shown. A dumb one gets no colour and no progress line.
  const printed = await onScratchHost(
    `stand_in agent <<<'exec $TOOL "$@"'
    transcript=$PWD/transcript.sh; cd "$(mktemp -d)"; mkdir ../node_modules; ln -s "$ROOT" ../node_modules/catalog-agent
    afterwards() { :; }
    ${existsSync(host) ? `. ${quoted(host)}` : ''}
    TERM=dumb script --quiet --command "bash '$transcript'" /dev/null
    afterwards`,
    { 'transcript.sh': transcript.join('\n') },
  );
  expect(masked(printed.replaceAll('\r\n', '\n'))).toBe(masked(shown));
});

test('every catalog on the pages that are not run is valid', async () => {
  const pages = pagesIn('docs').filter((page) => !RUN.includes(page));
  const blocks = pages.flatMap((page) => [...read(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text));
  expect(blocks.length).toBeGreaterThan(5);
  for (const text of blocks) expect(said(await yaml(text)), text).toEqual([]);
});

test('the plug-in that the manual shows is the one that is shipped', () => {
  const shipped = read('examples/plugins/environment-variable.mjs');
  expect(read('docs/reference/plugins.md')).toContain(shipped.slice(shipped.indexOf('import')));
});

test.for([
  ['the generated parts of the manual are current', 'scripts/docs.mjs', '--check'],
  ['no link is dead', 'test/manual/dead-links.mjs', '.'],
])('%s', async ([, ...args]) => {
  expect(await execute(process.execPath, args, { cwd: ROOT })).toEqual({ status: 0, stdout: '', stderr: '' });
});

// The commands on these pages are run as a reader would type them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onScratchHost, quoted, ROOT } from '../support/scratch.ts';

/** Each fenced block, with the paragraph that introduces it. */
const BLOCK = /((?:.+\n)+)\n```(\w*)\n([\s\S]*?)```/g;
const COMMAND = /^# (.*)$/gm;

const masked = (text) =>
  text
    .replace(/\d{4}-\d\d-\d\dT[\d:.]{12}Z/g, 'TIME')
    .replace(/(?<=in |\()[\d.]+ s\b/g, 'DURATION')
    .replace(/(?<=\(uid )10\d\d\b/g, 'NEXT');

/** What the reader does with a block: saves a file under the name that the text gives, or types the commands. */
function stepsFor([, introduction, language, text]) {
  if (language === 'console')
    return [...text.matchAll(COMMAND)].map(([line, command]) => `typed ${quoted(line)}; ${command}`);
  // These install or test the agent, or are for Puppet.
  if (['sh', 'ruby', 'puppet'].includes(language)) return [];
  const name = /`([\w-]+\.(yaml|mjs|liquid))`/.exec(introduction)?.[1];
  if (!name) throw new Error(`this block is neither commands nor a named file:\n${text}`);
  return [`printf %s ${quoted(text)} >${name}`];
}

const PAGES = [
  'README.md',
  'docs/tutorial.md',
  'docs/plugins.md',
  'docs/api.md',
  'docs/ruby.md',
  'docs/templates.md',
  'docs/undo.md',
  'docs/rollback.md',
];

test.for(PAGES)('each command in %s prints what the page shows', async (name) => {
  const page = readFileSync(`${ROOT}/${name}`, 'utf8');
  const blocks = [...page.matchAll(BLOCK)];
  expect(blocks.length * 2).toBe(page.match(/^\s*```/gm)?.length);
  const shown = blocks.flatMap(([, , language, text]) => (language === 'console' ? text : [])).join('');
  // `typed` echoes a command, and leaves $? as the one before it did.
  const transcript = ['typed() { local status=$?; printf "%s\\n" "$1"; return $status; }', ...blocks.flatMap(stepsFor)];

  // The reader has a terminal, where diffs are shown. A dumb one gets no colour and no progress line.
  const printed = await onScratchHost(
    `stand_in agent <<<'exec $TOOL "$@"'
    transcript=$PWD/transcript.sh; cd "$(mktemp -d)"; mkdir ../node_modules; ln -s "$ROOT" ../node_modules/catalog-agent
    TERM=dumb script --quiet --command "bash '$transcript'" /dev/null`,
    { 'transcript.sh': transcript.join('\n') },
  );
  expect(masked(printed.replaceAll('\r\n', '\n'))).toBe(masked(shown));
});

test('the plug-in that the manual shows is the one that is shipped', () => {
  const [page, shipped] = ['docs/plugins.md', 'examples/plugins/environment-variable.mjs'].map((name) =>
    readFileSync(`${ROOT}/${name}`, 'utf8'),
  );
  expect(page).toContain(shipped.slice(shipped.indexOf('import')));
});

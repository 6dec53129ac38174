import { asSentence } from './commands.mjs';

const FILES = {
  '/etc/catalog-agent/catalog.json': 'The catalog that catalog-agent.timer applies.',
  '/etc/default/catalog-agent':
    'Sets CATALOG and AGENT_OPTIONS for that timer and for catalog-agent-watch.service, WATCH_OPTIONS for the latter alone, and PULL_OPTIONS for catalog-agent-pull.timer.',
  '/var/lib/catalog-agent': 'State, reports and backups. Removing the package leaves it.',
  '/usr/share/doc/catalog-agent': 'The manual, which starts at README.md, and examples.',
};

function escaped(text) {
  return text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq').replace(/^\./gm, '\\&.');
}

const sentence = (text) => escaped(asSentence(text));
const item = (term, text) => ['.TP', `\\fB${escaped(term)}\\fR`, text];
const optionsOf = ({ options }) => options.flatMap(({ flags, help }) => item(flags, sentence(help)));

/** Examples keep their lines, and the rest is filled. */
function notesOf({ notes }) {
  return notes.split('\n\n').flatMap((block) => {
    if (block === '') return [];
    if (block.startsWith('Examples:')) return ['.PP', '.nf', escaped(block), '.fi'];
    return ['.PP', escaped(block.replace(/^ +/gm, ''))];
  });
}

export function manPage(program, { version, date }) {
  const lines = [
    `.TH AGENT 8 ${date.toISOString().slice(0, 10)} "catalog\\-agent ${version}" "System Administration"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    'agent, catalog\\-agent \\- bring this host to the state that a catalog declares',
    '.SH SYNOPSIS',
    ...program.commands.flatMap(({ name, usage }) => [`\\fBagent ${name}\\fR ${escaped(usage)}`, '.br']).slice(0, -1),
    '.SH DESCRIPTION',
    escaped(program.summary),
    'The catalog is one that Puppet compiled, or one written by hand.',
    ...notesOf(program),
    '.SH OPTIONS',
    ...optionsOf(program),
    '.SH COMMANDS',
    ...program.commands.flatMap((command) => [
      `.SS "agent ${command.name} ${escaped(command.usage)}"`,
      sentence(command.summary),
      ...optionsOf(command),
      ...notesOf(command),
    ]),
    '.SH FILES',
    ...Object.entries(FILES).flatMap(([path, text]) => item(path, escaped(text))),
  ];
  return `${lines.join('\n')}\n`;
}

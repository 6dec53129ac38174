// Completions for `agent` and `catalog-agent`, in each shell's own language.

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** What follows a flag: nothing, one of its choices, a file, a directory, or text that cannot be completed. */
function valueKind({ value, choices }) {
  if (value === undefined) return 'none';
  if (choices) return 'choice';
  return /^(file|path)/.test(value) ? 'file' : /^dir/.test(value) ? 'directory' : 'text';
}

export function forBash(program) {
  const offer = (words) => `words=${quoted(words.join(' '))}`;
  const longs = ({ options }) => options.map(({ long }) => long);
  const after = { file: 'compopt -o default', directory: 'compopt -o dirnames', text: ':' };
  const cases = program.commands.flatMap((command) => [
    ...command.options
      .filter((option) => valueKind(option) !== 'none')
      .map((option) => `'${command.name} ${option.long} '*) ${after[valueKind(option)] ?? offer(option.choices)} ;;`),
    `'${command.name} '*' -') ${offer(longs(command))} ;;`,
    ...(command.takesFiles ? [`'${command.name} '*) ${after.file} ;;`] : []),
  ]);
  return `_catalog_agent() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]} words=
  # The shell splits --flag=value into three words.
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=
  if ((COMP_CWORD == 1)); then
    ${offer([...program.commands.map(({ name }) => name), ...longs(program)])}
  else
    case "\${COMP_WORDS[1]} $previous \${current:0:1}" in
      ${cases.join('\n      ')}
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -F _catalog_agent agent catalog-agent
`;
}

export function forZsh(program) {
  const plain = (text) => text.replace(/[[\]:\\]/g, '\\$&');
  const actionOf = (option) =>
    ({ choice: `(${option.choices?.join(' ')})`, file: '_files', directory: '_files -/', text: ' ' })[
      valueKind(option)
    ];
  const specsOf = ({ options }) =>
    options.flatMap((option) =>
      [option.short, option.long].filter(Boolean).map((flag) => {
        const help = `[${plain(option.description)}]`;
        return quoted(option.value ? `*${flag}=${help}:${plain(option.value)}:${actionOf(option)}` : `${flag}${help}`);
      }),
    );
  const cases = program.commands.map((command) => {
    const specs = [...specsOf(command), command.takesFiles ? "'*:file:_files'" : "'*: :'"];
    return `${command.name}) _arguments \\\n    ${specs.join(' \\\n    ')} ;;`;
  });
  return `#compdef agent catalog-agent
if ((CURRENT == 2)); then
  local -a subcommands=(
    ${program.commands.map(({ name, summary }) => quoted(`${name}:${summary}`)).join('\n    ')}
  )
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
  ${cases.join('\n  ')}
esac
`;
}

export function forFish(program, name) {
  const text = (value) => `'${value.replace(/[\\']/g, '\\$&')}'`;
  const argumentFlags = (option) =>
    ({
      none: [],
      choice: ['-x', '-a', text(option.choices?.join(' ') ?? '')],
      file: ['-r', '-F'],
      directory: ['-x', '-a', "'(__fish_complete_directories)'"],
      text: ['-x'],
    })[valueKind(option)];
  const lines = program.commands.flatMap((command) => {
    const within = ['-n', `'__fish_seen_subcommand_from ${command.name}'`];
    return [
      ['-n', '__fish_use_subcommand', '-a', command.name, '-d', text(command.summary)],
      ...(command.takesFiles ? [[...within, '-F']] : []),
      ...command.options.map((option) => [
        ...within,
        ...(option.short ? ['-s', option.short.slice(1)] : []),
        ...['-l', option.long.slice(2), ...argumentFlags(option), '-d', text(option.description)],
      ]),
    ];
  });
  return [['-f'], ...lines].map((words) => `complete -c ${name} ${words.join(' ')}\n`).join('');
}

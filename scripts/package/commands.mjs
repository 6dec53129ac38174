import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';

/** Help texts start in lower case, and have no full stop. */
export const asSentence = (text) => text.replace(/^./, (first) => first.toUpperCase()).replace(/[^.]$/, '$&.');

function describe(command) {
  const help = command.createHelp();
  let printed = '';
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return {
    name: command.name(),
    usage: command.usage(),
    summary: command.description(),
    /** What its help has beneath the flags. */
    notes: printed.slice(command.helpInformation().length).trim(),
    takesFiles: command.registeredArguments.some((argument) => /^(catalog|files?|path)$/.test(argument.name())),
    options: help.visibleOptions(command).map((option) => ({
      flags: option.flags,
      long: option.long,
      short: option.short,
      description: option.description,
      help: help.optionDescription(option),
      value: /[<[](.*)[>\]]/.exec(option.flags)?.[1],
      choices: option.argChoices,
    })),
  };
}

/** The command line as plain data, from the definitions that the agent itself parses it by. */
export function readCommands() {
  const entry = { entryPoints: ['src/cli/program.ts'], bundle: true, platform: 'node', packages: 'external' };
  const [{ text }] = buildSync({ ...entry, write: false, external: ['./import-plugin.js'] }).outputFiles;
  const module = {};
  compileFunction(text, ['module', 'require'])(module, createRequire(import.meta.url));
  const program = module.exports.buildProgram(() => {});
  const visible = program.createHelp().visibleCommands(program);
  return { ...describe(program), commands: program.commands.filter((each) => visible.includes(each)).map(describe) };
}

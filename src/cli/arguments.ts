// What happens to the command line before commander reads it.

import type { Command } from 'commander';
import { Failure } from '../common/problem.ts';

/** What other tools call a dry run. */
const DRY_RUN = /^--(dry-?run|dry|check|simulate|pretend|what-?if|no-op|no-act|noop=.*)$/;

/** Puppet spells flags with underscores, and turns them off with `=false`. */
export function normalizeArguments(argv: string[]): string[] {
  const end = flagsIn(argv).length;
  return argv.map((argument, index) => {
    if (index >= end) return argument;
    const dashed = argument.replace(/^--[\w-]+/, (flag) => flag.replaceAll('_', '-'));
    return dashed.replace(/^--(color|show-diff)=(true|false)$/, (_, flag, value) =>
      value === 'true' ? `--${flag}` : `--no-${flag}`,
    );
  });
}

/** An unset shell variable leaves a flag without its value, and commander would take the next flag for one. */
export function refuseMistakenFlags(program: Command, [name, ...rest]: string[]): void {
  const options = program.commands.find((command) => command.name() === name)?.options ?? [];
  const optionFor = (flag: string): (typeof options)[number] | undefined => options.find(({ long }) => long === flag);
  const flags = flagsIn(rest);
  flags.forEach((flag, index) => {
    const next = rest[index + 1] ?? '';
    const lacksValue = optionFor(flag)?.required && (/^-./.test(next) || index === rest.length - 1);
    if (DRY_RUN.test(flag) && optionFor('--noop') && (lacksValue || !optionFor(flag))) {
      const message = lacksValue ? `${flag} needs a command` : `there is no flag ${flag}`;
      throw new Failure(message, { hint: "did you mean '--noop'?" });
    }
    if (optionFor(flag)?.required && /^-./.test(next)) {
      throw new Failure(`${flag} needs a value, but is followed by ${next.replace(/=.*/s, '')}`, {
        hint: `is a shell variable unset? For a value that starts with '-', write ${flag}=VALUE`,
      });
    }
  });
}

function flagsIn(argv: string[]): string[] {
  return argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
}

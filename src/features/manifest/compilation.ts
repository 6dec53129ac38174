// What a compile has to tell besides the catalog.
import { type Input, stampOf } from '../../catalog/inputs.ts';
import type { Location } from '../../common/problem.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Compilation } from './compiler.ts';

export function locationOf({ file, line }: NonNullable<Compilation['failure']>): Location | undefined {
  return file ? { file, line: line ?? undefined } : undefined;
}

/** As in Puppet, a message of `err()` fails nothing. */
export function reportMessages({ messages, secrets }: Compilation, reporter: Reporter): void {
  if (secrets.length > 0) reporter.addSecret(secrets);
  for (const each of messages) {
    const { level, message } = each;
    if (level === 'notice') reporter.emit({ kind: 'note', message: `Notice: ${message}`, isImportant: true });
    else if (level === 'info' || level === 'debug') reporter.emit({ kind: 'note', message });
    else reporter.problem({ severity: 'warning', message, location: locationOf(each) });
  }
}

export function filesRead({ files }: Compilation): Input[] {
  return files.map(({ path, stat }) => ({
    path,
    stamp: stampOf(stat ? { ...stat, ctimeMs: stat.seconds * 1000 + stat.nanoseconds / 1e6 } : undefined),
  }));
}

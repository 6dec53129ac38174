import * as v from 'valibot';
import { formatMode } from '../../common/modes.ts';
import { normalizePath } from '../../common/paths.ts';
import { REDACTED } from '../../common/problem.ts';
import type { Command } from '../../host/commands/command.ts';
import type { Host } from '../../host/host.ts';
import type { HostView } from './definition.ts';
import { requireShape } from './shape.ts';

export const absolutePathSchema = (): v.GenericSchema<unknown, string> =>
  v.pipe(v.string(), v.regex(/^\/[^\0]*$/, 'must be an absolute path'), v.transform(normalizePath));

export const argvSchema = (): v.GenericSchema<unknown, string[]> =>
  v.pipe(
    v.array(v.string(), 'must be a list: a program, and then its arguments'),
    v.minLength(1, 'must name a program'),
  );

/** If the resource has a secret, neither the command nor its output is shown. */
export function commandOf(argv: string[], input: string | undefined, hasSecret: boolean): Command {
  return { argv, input, ...(hasSecret && { label: REDACTED, showOutput: 'never' }) };
}

/** Who is looking at the host. */
interface Viewer {
  isSecret(): boolean;
  /** With the file's real path. */
  onRead(path: string, text: string): void;
  onQuery(answer: Promise<unknown>): void;
}

export function viewOf(host: Host, { isSecret, onRead, onQuery }: Viewer): HostView {
  const { files, accounts } = host;
  const real = (path: string): string => files.resolve(requireShape(absolutePathSchema(), path, 'the path to read'));
  return {
    readFile(path) {
      const text = files.readText(real(path));
      onRead(real(path), text ?? '');
      return text;
    },
    stat(path) {
      const entry = files.entry(real(path));
      if (!entry || entry.kind === 'link') return undefined;
      return {
        kind: entry.kind,
        mode: formatMode(entry.mode),
        owner: accounts.user(String(entry.uid))?.name ?? String(entry.uid),
        group: accounts.group(String(entry.gid))?.name ?? String(entry.gid),
      };
    },
    list: (path) => (files.entry(real(path)) ? files.list(real(path)) : []),
    readLink(path) {
      const link = files.locate(requireShape(absolutePathSchema(), path, 'the path to read'));
      return files.entry(link)?.kind === 'link' ? files.linkTarget(link) : undefined;
    },
    query(given, options = {}) {
      const argv = requireShape(argvSchema(), given, 'the command of query()');
      const { input } = requireShape(
        v.strictObject({ input: v.optional(v.string()) }),
        options,
        'the options of query()',
      );
      const program = host.which(argv[0] ?? '');
      const answer = host.query({
        ...commandOf(argv, input, isSecret()),
        needs: program ? [files.resolve(program)] : [],
      });
      onQuery(answer);
      return answer;
    },
  };
}

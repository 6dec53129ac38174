// The syntax of puppet.conf, as Puppet reads it for its agent.
import { Failure, type Location } from '../../../common/problem.ts';

export interface Assignment {
  value: string;
  /** Undefined for a flag. */
  location?: Location;
  /** What stands in the braces after a path. */
  permissions?: string;
}

const PERMISSIONS = /\{\s*((?:owner|group|mode)\s*=[^}]*)\}/;
const SECTIONS = ['main', 'agent', 'server', 'master', 'user'];

/** `[agent]` beats `[main]`, and within a section the first line wins. No error quotes a line, which may be a password. */
export function parsePuppetConf(text: string, file: string): Map<string, Assignment> {
  const sections = new Map(SECTIONS.map((name) => [name, new Map<string, Assignment>()]));
  let current = sections.get('main');
  text.split('\n').forEach((written, index) => {
    const location = { file, line: index + 1 };
    const line = written.trim();
    const [, section] = /^\[(\w+)\]$/.exec(line) ?? [];
    const [, name, value = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(line) ?? [];
    if (section !== undefined) {
      current = sections.get(section);
      if (!current) throw new Failure(`[${section}] is not one of the sections ${SECTIONS.join(', ')}`, { location });
    } else if (name !== undefined)
      current?.set(
        name,
        current.get(name) ?? { value: bare(value), location, permissions: PERMISSIONS.exec(value)?.[1] },
      );
    else if (line !== '' && !line.startsWith('#'))
      throw new Failure('this line is not a setting, a section or a comment', { location });
  });
  return new Map([...(sections.get('main') ?? []), ...(sections.get('agent') ?? [])]);
}

/** A value without its quotes, and without the `{ owner = puppet }` that may follow a path. */
function bare(value: string): string {
  return value
    .replace(/^["']|["']$/g, '')
    .replace(PERMISSIONS, '')
    .trim();
}

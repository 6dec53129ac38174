// Which of a config's settings hold for one account.
import { escapeRegExp } from '../../src/common/wildcard.ts';
import type { Criterion, Setting, SshdConfig } from './sshd-config.ts';

export interface Subject {
  name: string;
  /** Asked for only if a Match needs it. */
  groups(): string[];
}

export interface Effective {
  /** What holds unless the connection matches something else. Undefined means sshd's default. */
  usual: Setting | undefined;
  /** What holds instead for some connections. */
  sometimes: Setting[];
}

/** The first Match block that sets a keyword wins, and failing those the first global line. */
export function effectiveSetting({ settings }: SshdConfig, keyword: string, subject: Subject): Effective {
  const sometimes: Setting[] = [];
  let global: Setting | undefined;
  for (const setting of settings) {
    if (setting.keyword !== keyword) continue;
    const verdicts = setting.conditions?.map((criterion) => holds(criterion, subject));
    if (!verdicts) global ??= setting;
    else if (verdicts.every((verdict) => verdict === true)) return { usual: setting, sometimes };
    else if (!verdicts.includes(false)) sometimes.push(setting);
  }
  return { usual: global, sometimes };
}

/** Undefined if it depends on the connection. */
function holds({ name, patterns }: Criterion, subject: Subject): boolean | undefined {
  if (name === 'user') return matchesList([subject.name], patterns);
  if (name === 'group') return matchesList(subject.groups(), patterns);
  return name === 'invalid-user' ? false : undefined;
}

/** One hit is needed, and a hit on a negated pattern vetoes. */
function matchesList(names: string[], patterns: string): boolean {
  const hits = patterns.split(',').filter((pattern) => names.some((name) => matches(name, pattern.replace(/^!/, ''))));
  return hits.length > 0 && !hits.some((pattern) => pattern.startsWith('!'));
}

function matches(name: string, pattern: string): boolean {
  if (!/[*?]/.test(pattern)) return name === pattern;
  return new RegExp(
    `^${escapeRegExp(pattern)
      .replace(/(\\\*)+/g, '.*')
      .replaceAll('\\?', '.')}$`,
    's',
  ).test(name);
}

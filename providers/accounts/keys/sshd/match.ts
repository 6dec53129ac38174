// Which of a config's settings hold for one account.
import { escapeRegExp, joinedByStars } from '../../../../src/sdk/index.ts';
import type { Criterion, Setting, SshdConfig } from './config.ts';
import { CUMULATIVE, type Keyword } from './keywords.ts';

/** Whether a criterion holds. Undefined if that is not settled, as when it depends on the connection. */
export type Matcher = (criterion: Criterion) => boolean | undefined;

/** The account that a Match is tried on. `groups` and `release` are asked for only if a Match needs them. */
export interface Subject {
  name: string;
  groups(): string[];
  /** sshd's own, if known. */
  release(): string | undefined;
}

export interface Effective {
  /** What holds unless the connection matches something else. Undefined means sshd's default. */
  usual: Setting | undefined;
  /** What holds instead for some connections. */
  sometimes: Setting[];
}

/** Match blocks that set a keyword win over the global lines. Among either, the first wins, or all add up. */
export function effectiveSetting({ settings }: SshdConfig, keyword: Keyword, holds: Matcher): Effective {
  const addsUp = CUMULATIVE.includes(keyword);
  const global: Setting[] = [];
  const matched: Setting[] = [];
  const sometimes: Setting[] = [];
  for (const setting of settings.get(keyword) ?? []) {
    const answers = setting.conditions?.map(holds);
    if (!answers) global.push(setting);
    else if (answers.includes(false)) continue;
    else if (answers.includes(undefined)) sometimes.push(setting);
    else if (addsUp) matched.push(setting);
    else return { usual: setting, sometimes };
  }
  if (!addsUp) return { usual: global[0], sometimes };
  return {
    usual: joined(matched) ?? joined(global),
    sometimes: sometimes.flatMap((setting) => joined([...matched, setting]) ?? []),
  };
}

function joined(settings: Setting[]): Setting | undefined {
  return settings[0] && { ...settings[0], words: settings.flatMap(({ words }) => words) };
}

export function matcherFor(subject: Subject): Matcher {
  return ({ name, patterns }) => {
    if (name === 'user') return matchesList([subject.name], patterns);
    if (name === 'group') return matchesList(subject.groups(), patterns);
    if (name === 'invalid-user') return false;
    if (name !== 'version') return (patterns === '*' && /^host$|address$/.test(name)) || undefined;
    const release = subject.release();
    return release === undefined ? undefined : matchesList([release], patterns);
  };
}

/** One hit is needed, and a hit on a negated pattern vetoes. */
export function matchesList(names: string[], patterns: string): boolean {
  const hits = patterns
    .split(',')
    .filter((pattern) => names.some((name) => matchesPattern(name, pattern.replace(/^!/, ''))));
  return hits.length > 0 && !hits.some((pattern) => pattern.startsWith('!'));
}

/** sshd's patterns have `*` and `?`, and nothing else. */
export function isPattern(text: string): boolean {
  return /[*?]/.test(text);
}

export function matchesPattern(name: string, pattern: string): boolean {
  if (!isPattern(pattern)) return name === pattern;
  const pieces = pattern.split(/\*+/);
  // A pattern that needs more characters than the name has may be too long to compile.
  if (pieces.join('').length > name.length) return false;
  const sources = pieces.map((piece) => escapeRegExp(piece).replaceAll('\\?', '.'));
  return new RegExp(`^${joinedByStars(sources, '.')}$`, 's').test(name);
}

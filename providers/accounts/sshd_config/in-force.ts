// Whether sshd goes by a setting that is in its file. This starts no process.
import {
  append,
  groupBy,
  NotDone,
  NotReady,
  type PlanContext,
  parentOf,
  type ReadContext,
  type Resource,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { settingsInCommandLine } from '../keys/sshd/command-line.ts';
import { fileOf, parseSshdConfig, type Setting, splitDirective } from '../keys/sshd/config.ts';
import { ARGUMENT_FILES, DEFAULT_CONFIG, nextStarts, runningStarts } from '../keys/sshd/daemons.ts';
import { configSource } from '../keys/sshd/settings.ts';
import { mainConfigs } from './check.ts';
import { addsUp, meaningOf, settingName } from './keywords.ts';
import { scopeOf, type Wanted } from './wanted.ts';

interface Found extends Setting {
  keyword: string;
  /** The real path of its file. Undefined for an argument. */
  file?: string;
}

interface Loaded {
  files: string[];
  /** By `settingName`, in the order in which sshd meets them. */
  settings: Map<string, Found[]>;
  /** From `-p`. */
  ports: Setting[];
}

function load(main: string, context: ReadContext): Loaded {
  const { host, catalog } = context;
  return host.cached(`settings of ${main}`, () => {
    const settings: Loaded['settings'] = new Map();
    const ports: Setting[] = [];
    // New arguments take a restart, which a failure here would hold back for ever.
    const setsArguments = [...ARGUMENT_FILES.keys()].some((path) => catalog.paths.at(path).length > 0);
    const starts = [
      ...nextStarts((path) => host.files.readText(path)),
      ...(setsArguments ? [] : runningStarts(context)),
    ];
    for (const { given, origin } of starts.filter(({ config = DEFAULT_CONFIG }) => config === main)) {
      const made = settingsInCommandLine(given);
      ports.push(...made.ports.map((port) => ({ words: [port], origin })));
      for (const { keyword, words } of made.lines.flatMap(
        (line) => unlessFailing(() => splitDirective(line, origin)) ?? [],
      ))
        append(settings, settingName(keyword, words), { keyword, words, origin });
    }
    const { files } = parseSshdConfig(
      { config: main, options: [], origin: '' },
      configSource(context),
      (keyword, setting) => {
        const file = host.files.resolve(fileOf(setting));
        append(settings, settingName(keyword, setting.words), { ...setting, keyword, file });
      },
    );
    return { files: files.map((file) => host.files.resolve(file)), settings, ports };
  });
}

/** Of one setting's lines, in their order, those that may hold wherever a scope does. Each is filed by its last criterion. */
function linesNear(scope: string, all: Found[], { host }: ReadContext): Found[] {
  const filed = host.cached(all, () =>
    groupBy(all.entries(), ([, { conditions }]) => scopeOf(conditions).split('\n').at(-1)),
  );
  return [...new Set(['', 'match', ...scope.split('\n')])]
    .flatMap((criterion) => filed.get(criterion) ?? [])
    .sort(([a], [b]) => a - b)
    .map(([, found]) => found);
}

/** The line that wins wherever `own` applies. One in a narrower Match block is an exception that someone has meant. */
function winnerOver(own: Found, all: Found[]): Found | undefined {
  const criteria = scopeOf(own.conditions ?? []).split('\n');
  const covers = ({ conditions }: Found): boolean =>
    conditions !== undefined &&
    scopeOf(conditions)
      .split('\n')
      .every((each) => criteria.includes(each));
  return all.find(covers) ?? all.find(({ conditions }) => conditions === undefined);
}

function overruling(
  wanted: Wanted,
  real: string,
  { settings, ports }: Loaded,
  context: PlanContext,
): Partial<Found> | undefined {
  const { keyword, subsystem = '', scope, values } = wanted;
  const all = settings.get(settingName(keyword, [subsystem])) ?? [];
  const near = linesNear(scope, all, context);
  const isWritten = (each: Found): boolean => each.file === real && each.keyword === keyword;
  // The file itself may be included from a Match block.
  const own = near.find((each) => isWritten(each) && scopeOf(each.conditions) === scope) ?? all.find(isWritten);
  if (!own) return undefined;
  if (keyword === 'port')
    return values.every((port) => ports.some(({ words }) => words[0] === port)) ? undefined : ports[0];
  const winner = winnerOver(own, linesNear(scopeOf(own.conditions), all, context));
  if (!addsUp(keyword)) return winner && meaningOf(winner.words) !== meaningOf(own.words) ? winner : undefined;
  if (!own.conditions && winner?.conditions && keyword !== 'include') return winner;
  const isUndeclared = ({ file, conditions }: Found): boolean =>
    scopeOf(conditions) === scope && (!file || context.catalog.paths.at(file).length === 0);
  const more = /^allow/.test(keyword) && !wanted.appends && near.find(isUndeclared);
  if (more) context.warn('undeclared', `${more.origin} adds to ${wanted.key}, and so may let in others`);
  return undefined;
}

export function requireInForce(wanted: Wanted, resource: Resource, context: PlanContext): void {
  const { key, target } = wanted;
  const real = context.host.files.resolve(target);
  const mains = context.host.cached('main sshd configs', () => mainConfigs(context));
  const readers = mains.map((main) => load(main, context)).filter(({ files }) => files.includes(real));
  // Any other file is taken for the config of a second daemon.
  if (readers.length === 0 && (target === DEFAULT_CONFIG || parentOf(target).endsWith('.d')))
    throw new NotDone(`${key} is not in force, because sshd does not read ${target}`, {
      hint: `sshd goes by ${mains.join(' and ')}; have it include the file, or give another 'target'`,
    });
  for (const config of readers.length > 0 ? readers : [load(target, context)]) {
    const { origin, file } = overruling(wanted, real, config, context) ?? {};
    if (!origin) continue;
    const message = `${key} is not in force, because ${origin} overrules it`;
    const hint = file ? `take it out there, or give 'target: ${file}'` : "take it out of sshd's arguments";
    const isToCome = ({ resource: other }: { resource: Resource }): boolean =>
      other !== resource && context.outcomeOf(other) === 'pending' && context.willApply(other);
    if (file && file !== real && context.catalog.paths.at(file).some(isToCome)) throw new NotReady(message, { hint });
    throw new NotDone(message, { hint });
  }
}

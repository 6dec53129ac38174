import {
  afterUsing,
  type DescribeContext,
  type Described,
  groupBy,
  type Provider,
  type ReadContext,
  type Relation,
  type Resource,
} from '../../../src/sdk/index.ts';
import { afterPackage } from '../../shared/packages.ts';
import { expectedConfig } from '../keys/declared/expected-config.ts';
import { DEFAULT_CONFIG } from '../keys/sshd/daemons.ts';
import { requireInForce } from './in-force.ts';
import { valuesOf } from './lines.ts';
import { narrows } from './narrowing.ts';
import { linesAt, planBatch, planEdits } from './plan.ts';
import { type Params, settingParameters, subsystemParameters } from './schema.ts';
import {
  argumentsFor,
  contradictions,
  issuesOf,
  SETTING,
  SUBSYSTEM,
  valuesIn,
  type Wanted,
  wantedBy,
} from './wanted.ts';
import { makersOfAccess } from './way-in.ts';

function relations(resource: Resource<Params>, context: ReadContext): Relation[] {
  const { catalog } = context;
  const wanted = wantedBy(resource);
  const after = (other: Resource, why: string): Relation => ({
    direction: 'after',
    other,
    why,
    strength: 'weak',
    orderOnly: true,
  });
  // All settings wait for the same, so that they are ready together.
  const shared = catalog.once('before sshd settings', () => [
    ...afterPackage(['openssh-server', 'openssh', 'ssh'], 'brings sshd', catalog),
    ...expectedConfig(context)
      .writers.filter(({ type }) => type !== SETTING && type !== SUBSYSTEM && type !== 'Package')
      .map((other) => after(other, "may change sshd's config")),
    ...catalog.all('Sshd_config_match').map((other) => after(other, 'makes a Match block')),
    ...catalog
      .all<Params>(SETTING)
      .map(wantedBy)
      .flatMap(({ keyword, values }) => (/^host(key|certificate)$/.test(keyword) ? values : []))
      .flatMap((path) => afterUsing(path, catalog).map(({ other }) => after(other, 'sshd needs its host keys'))),
  ]);
  const access = narrows(wanted) ? makersOfAccess(context).map((other) => after(other, 'may be the new way in')) : [];
  return [...afterUsing(wanted.target, catalog), ...shared, ...access];
}

/** What the main file has outside Match blocks. */
function describe(type: string, name: string | undefined, { host, isSecret }: DescribeContext): Described[] {
  const isSubsystem = type === SUBSYSTEM;
  const all = linesAt(DEFAULT_CONFIG, host).all;
  const lines = all.filter(
    ({ keyword, scope }) => keyword && scope === '' && (keyword === 'subsystem') === isSubsystem,
  );
  const found = [...groupBy(lines, ({ keyword, words }) => (isSubsystem ? words[0] : keyword))]
    .filter(([each]) => name === undefined || each === (isSubsystem ? name : name.toLowerCase()))
    .map(([each = '', own]) => {
      const values = own.flatMap(({ text }) => (isSubsystem ? text.replace(/^\S+\s*/, '') : valuesIn(each, text)));
      const value = values.length === 1 && (isSubsystem || values[0] === own[0]?.text) ? values[0] : values;
      const shown = !isSecret(host.files.resolve(DEFAULT_CONFIG)) && { [isSubsystem ? 'command' : 'value']: value };
      const title = isSubsystem ? each : (/\w+/.exec(own[0]?.raw ?? '')?.[0] ?? each);
      return { title, parameters: { ensure: 'present', ...shown } };
    });
  return name !== undefined && found.length === 0 ? [{ title: name, parameters: { ensure: 'absent' } }] : found;
}

const common: Omit<Provider<Params>, 'type' | 'summary' | 'parameters'> = {
  standsIn: true,
  yieldsName: true,
  validation: {
    // To the module, one text is one value, whatever spaces it has.
    fromPuppet: (parameters) =>
      typeof parameters.value === 'string' ? { ...parameters, value: [parameters.value] } : parameters,
    check: issuesOf,
    dooms: contradictions,
    editsLines: true,
  },
  isNeededEarly: (parameter) => ['target', 'key', 'condition'].includes(parameter),

  footprint(resource) {
    const wanted = wantedBy(resource);
    const lines = wanted.isAbsent ? [] : argumentsFor(wanted, wanted.values).map((text) => `${wanted.key} ${text}`);
    const isKnown = !resource.unread?.includes('value');
    return [{ path: wanted.target, kind: 'edits', text: isKnown ? lines.join('\n') : undefined }];
  },

  relations,

  leftover: {
    clues: (resource) => [JSON.stringify(wantedBy(resource), ['target', 'keyword', 'subsystem', 'scope'])],
    isThere([stored = '{}'], { host }) {
      const wanted: Wanted = JSON.parse(stored);
      return valuesOf(wanted, linesAt(wanted.target, host).around(wanted)).length > 0;
    },
  },

  batching: { key: () => '', reorders: true, plan: planBatch },

  *plan(resource, context) {
    yield* planEdits([resource], context);
    const wanted = wantedBy(resource);
    if (!wanted.isAbsent) requireInForce(wanted, resource, context);
  },
};

export const sshdConfig: Provider<Params> = {
  ...common,
  type: SETTING,
  summary: 'One setting of sshd. It is checked by `sshd -t`, and fails unless it is in force.',
  parameters: settingParameters,
  describe: (name, context) => describe(SETTING, name, context),
};

export const sshdConfigSubsystem: Provider<Params> = {
  ...common,
  type: SUBSYSTEM,
  summary: 'One subsystem of sshd, such as `sftp`.',
  parameters: subsystemParameters,
  describe: (name, context) => describe(SUBSYSTEM, name, context),
};

import {
  afterUsing,
  Missing,
  normalizePath,
  type Provider,
  parentOf,
  type ReadContext,
  type Relation,
  type Resource,
  requireDirectory,
  type ValidationIssue,
} from '../../../src/sdk/index.ts';
import { describeRecords } from '../record-file.ts';
import { isPassedOver, overriderOf } from './boot.ts';
import { convergeConf, readConf } from './conf.ts';
import { dotted, isSameValue, pathOfKey, singleSpaced } from './keys.ts';
import { hasKey, runningValue, setRunning, undoSettings } from './running.ts';
import { type Params, parameters, targetOf } from './schema.ts';

const MAY_LOAD_MODULES = ['Package', 'Exec', 'Service'];

function wantedValue({ ensure, value, val }: Params): string | undefined {
  return ensure === 'absent' ? undefined : (value ?? val)?.trim();
}

/** A key that the kernel lacks may come with a module, so it waits for whatever may load one. */
function afterLoaders({ name, params }: Resource<Params>, { catalog, host }: ReadContext): Relation[] {
  if (params.ensure === 'absent' || params.apply === false || hasKey(name, host)) return [];
  return MAY_LOAD_MODULES.flatMap((type) => catalog.all(type)).map((other) => ({
    direction: 'after',
    other,
    why: `may bring ${name}`,
    strength: 'weak',
    orderOnly: true,
  }));
}

export const sysctl: Provider<Params> = {
  type: 'Sysctl',
  summary: 'A setting of the kernel, both now and at boot.',
  parameters,
  outline: ['value', 'val', 'target'],
  standsIn: true,
  yieldsName: true,

  naming: { normalize: dotted },

  validation: {
    check({ name, params }) {
      const issues: ValidationIssue[] = [];
      if (/^[-#;]|[\s=*?[\0]/.test(name) || /\/\.{0,2}(\/|$)/.test(pathOfKey(name)))
        issues.push({ message: `'${name}' is not the name of one setting`, parameter: 'name' });
      if (params.ensure !== 'absent' && wantedValue(params) === undefined)
        issues.push({ message: "the parameter 'value' is required" });
      return issues;
    },
  },

  footprint: ({ params }) => [
    params.target === undefined
      ? { kind: 'edits', find: ({ host }) => [host.files.resolve(targetOf(params, host))] }
      : { kind: 'edits', path: normalizePath(params.target) },
  ],

  relations: (resource, context) => [
    ...afterUsing(targetOf(resource.params, context.host), context.catalog),
    ...afterLoaders(resource, context),
  ],

  sharedFile: ({ params }, host) => targetOf(params, host),

  *plan({ name: key, params, sensitive }, context) {
    const { host, catalog } = context;
    const { apply = true, persist = true, silent = false } = params;
    const target = targetOf(params, host);
    const value = wantedValue(params);
    const wanted = { what: params.value === undefined && params.val !== undefined ? 'val' : 'value', value };
    if (value !== undefined && !hasKey(key, host)) {
      // The module writes no new line for such a key.
      const staysOut = catalog.fromPuppet && readConf(target, host).records.find(key).length === 0;
      if (!silent && (apply || staysOut))
        throw new Missing(`the kernel has no setting ${key}`, { hint: 'check its spelling, or load its module' });
      context.note(`the kernel has no setting ${key}`);
      if (staysOut) return;
    } else if (value !== undefined && apply) {
      const from = runningValue(key, host);
      if (!isSameValue(from, value)) {
        if (persist) requireDirectory(parentOf(host.files.resolve(target)), host);
        yield* setRunning({ key, from, to: value, isSecret: sensitive.length > 0 }, host);
      }
    }
    if (persist || value === undefined)
      yield* convergeConf(target, key, { ...wanted, comment: params.comment?.trim() }, context);
  },

  // Only now, since the run may itself write or remove the file that overrides.
  *lastStep({ catalog, host, outcomeOf, onBehalfOf }) {
    for (const resource of catalog.all<Params>('Sysctl')) {
      const { name, params, unsupported } = resource;
      const value = wantedValue(params);
      if (value === undefined || params.persist === false || unsupported || outcomeOf(resource) !== 'applied') continue;
      const target = targetOf(params, host);
      if (isPassedOver(target, host))
        onBehalfOf(resource).notDone(
          `${target} is not read at boot`,
          "give a 'target' that ends in .conf and lies directly in /etc/sysctl.d",
        );
      const overrider = overriderOf(name, value, target, host);
      if (!overrider) continue;
      onBehalfOf(resource).notDone(
        `${overrider} is read later at boot, and gives ${name} another value`,
        "remove it from that file, or make that file the 'target'",
      );
    }
  },

  describe(name, context) {
    const { host } = context;
    const path = targetOf({}, host);
    const key = name && dotted(name);
    const found = readConf(path, host)
      .records.entries.filter((entry) => entry.key === (key ?? entry.key))
      .map(({ key: title, value, comment }) => ({ path, title, values: { value, ...(comment && { comment }) } }));
    if (!key || found.length > 0 || !hasKey(key, host)) return describeRecords(key, found, context);
    return [{ title: key, parameters: { value: singleSpaced(runningValue(key, host)), persist: false } }];
  },

  leftover: {
    clues: ({ name, params }) => [name, params.target ?? ''],
    isThere: ([key = '', target], { host }) =>
      readConf(target || targetOf({}, host), host).records.find(key).length > 0,
  },

  undo: undoSettings,
};

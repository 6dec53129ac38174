import { afterUsing, type Provider } from '../../src/sdk/index.ts';
import { withoutFalse } from '../../src/sdk/parameters.ts';
import { copying } from '../shared/source-paths.ts';
import { isRemoval, operationOf, optionsFor } from './backend.ts';
import { backendOf } from './backends.ts';
import { isLeftForAutoremove } from './marks.ts';
import { overtaking } from './overtaking.ts';
import { carryOut, planOne, planTogether } from './plan.ts';
import { SEPARATOR } from './rpm-version.ts';
import { identityOfPackage, isDnfSpec, objectionToDeb, type Params, parameters } from './schema.ts';
import { isUrl, missingFiles, usableSource } from './source.ts';
import { stateOf } from './state.ts';
import { undoPackages } from './undo.ts';

export const systemPackage: Provider<Params> = {
  type: 'Package',
  summary: 'A package, through apt, dpkg, dnf or rpm.',
  parameters,
  needsRoot: true,

  naming: { identity: identityOfPackage, namesLikeTypes: ['cron', 'file', 'host', 'mount'] },

  validation: {
    fromPuppet(given) {
      const set = withoutFalse(given.source === '' ? { ...given, source: false } : given, ['source', 'responsefile']);
      return typeof set.ensure === 'boolean' ? { ...set, ensure: set.ensure ? 'present' : 'unmanaged' } : set;
    },

    check(resource) {
      const { mark: hold, ensure, provider } = resource.params;
      if (hold === 'hold' && (ensure === 'absent' || ensure === 'purged'))
        return [{ message: 'a package that is to go cannot be held', parameter: 'mark' }];
      const objection = provider === 'apt' || provider === 'dpkg' ? objectionToDeb(resource) : undefined;
      if (objection) return [objection];
      return isDnfSpec(resource.name)
        ? [
            {
              message: 'a group, a module, a pattern or a comparison is not supported as a name',
              unsupported: true,
              needs: 'provider',
            },
          ]
        : [];
    },

    foresee: missingFiles,
  },

  footprint: ({ params: { ensure, source, responsefile } }) =>
    ensure === 'absent' || ensure === 'purged'
      ? []
      : [source, responsefile].flatMap((path) => (path ? copying([path]) : [])),

  relations: ({ params }, { catalog }) =>
    [params.source, params.responsefile].flatMap((path) => (path && !isUrl(path) ? afterUsing(path, catalog) : [])),

  async sourceStamp({ params }, { host: { files } }) {
    const { source } = params;
    if (source === undefined || isUrl(source) || isRemoval(operationOf(params))) return undefined;
    const real = files.resolve(source);
    return files.entry(real)?.kind === 'file' ? files.digest(real, 'sha256') : undefined;
  },

  plan: planOne,
  isRoutine: ({ params }, { what, from = '' }) =>
    params.ensure === 'latest' && what === 'ensure' && !['absent', 'config-files', 'broken'].includes(from),
  undo: undoPackages,

  batching: {
    key({ ref, params, sensitive }) {
      const operation = operationOf(params);
      const isAlone = params.source || params.responsefile || params.provider === 'dpkg' || sensitive.length > 0;
      const settings = [params.configfiles === 'replace', optionsFor(operation, params), params.environment ?? []];
      return isAlone ? ref : JSON.stringify([operation, ...settings]);
    },

    overtaking,
    plan: planTogether,
  },

  async *refresh(resource, context, changes) {
    if (!resource.params.reinstall_on_refresh || changes.some(({ what }) => what === 'ensure')) return;
    const before = stateOf(resource, context);
    if (before.state !== 'installed') return;
    const source = await usableSource(resource, context.host);
    yield* carryOut([{ resource, operation: 'reinstall', before, to: 'reinstalled', source }], context);
  },

  describe(name, context) {
    const backend = backendOf({}, context);
    return (name === undefined ? backend.installedNames(context) : [name]).map((title) => {
      const { state, version, held } = stateOf({ name: title, params: {} }, context);
      const mark = backend.holding && { mark: held ? 'hold' : 'none' };
      const dependency = isLeftForAutoremove({ name: title, params: {} }, context) && { allow_autoremove: true };
      const isPurged = state === 'absent' && backend.removed !== 'absent';
      return {
        title,
        parameters:
          state === 'installed'
            ? { ensure: version.split(SEPARATOR).at(-1), ...mark, ...dependency }
            : { ensure: isPurged ? 'purged' : 'absent' },
      };
    });
  },
};

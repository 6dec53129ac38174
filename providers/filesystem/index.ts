import { Missing, normalizePath, type Provider, requireMounted, type ValidationIssue } from '../../src/sdk/index.ts';
import { leftAlone } from '../shared/left-alone.ts';
import { format, undoFormats } from './format.ts';
import { IMAGE_HINT, typeOf } from './probe.ts';
import { filesystemRelations } from './relations.ts';
import { type Params, parameters, signatureOf } from './schema.ts';

export const filesystem: Provider<Params> = {
  type: 'Filesystem',
  summary: 'A filesystem on a blank device. One that holds anything is never formatted.',
  parameters,
  outline: ['ensure', 'fs_type', 'options'],
  isNeededEarly: (name) => name !== 'mkfs_cmd',
  needsRoot: true,
  standsIn: true,
  yieldsName: true,

  naming: { normalize: normalizePath },

  validation: {
    check({ params: { ensure, fs_type: type, options = '' } }, _settings, fromPuppet) {
      const issues: ValidationIssue[] = [];
      if (type === undefined && (ensure === 'present' || (ensure === undefined && !fromPuppet)))
        issues.push({ message: "the parameter 'fs_type' is required" });
      if (/(\boffset=|--offset\b)/.test(options)) {
        const message = 'a filesystem at an offset cannot be seen, so every run would format it again';
        issues.push({ message, parameter: 'options', doomed: true });
      }
      return issues;
    },
  },

  // Purges spare an image, and a watcher is not woken by each write to it.
  footprint: ({ name }) => [{ kind: 'copies', find: () => [name] }],
  relations: (resource, { catalog }) => filesystemRelations(resource, catalog),

  *plan(resource, context) {
    const { name, params } = resource;
    const { host, catalog } = context;
    if (params.ensure === undefined && catalog.fromPuppet) return;
    const device = host.files.resolve(name);
    const exists = host.files.entry(device) !== undefined;
    if (params.ensure === 'absent') {
      const found = exists && typeOf(device, host);
      if (found && (params.fs_type === undefined || found === signatureOf(params)))
        leftAlone(context, `not removing the ${found} on ${name}`, 'no device is ever wiped; use wipefs by hand');
      return;
    }
    requireMounted(device, context);
    if (!exists)
      throw new Missing(`the device ${name} does not exist`, {
        hint: name.startsWith('/dev/') ? undefined : IMAGE_HINT,
      });
    if (typeOf(device, host) !== signatureOf(params)) yield* format(resource, device, host);
  },

  describe(name, { host }) {
    if (name === undefined) return [];
    const device = host.files.resolve(name);
    const type = host.files.entry(device) && typeOf(device, host);
    return [{ title: name, parameters: type ? { ensure: 'present', fs_type: type } : { ensure: 'absent' } }];
  },

  // No declaration would remove it, so there is nothing to tell of one that has left the catalog.
  leftover: { clues: ({ name }) => [name], isThere: () => false },

  undo: undoFormats,
};

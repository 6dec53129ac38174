import {
  type Effect,
  Failure,
  type Host,
  Missing,
  normalizePath,
  type Resource,
  type Reversal,
  run,
  type SyncPlan,
  type Undo,
} from '../../src/sdk/index.ts';
import { deviceBehind } from '../shared/mounts/tags.ts';
import { obstacleOn, signaturesOn, typeOf, typeOn } from './probe.ts';
import { linksFromOptions } from './relations.ts';
import { argumentsOf, type Params, signatureOf } from './schema.ts';

const TIMEOUT_SECONDS = 3600;

/** It is part of the journal's format. */
interface FormatRecord {
  device: string;
  type: string;
}

/** Options can name more devices to write to, such as a log's or the others of a btrfs. */
function otherDevicesIn(params: Params, host: Host): string[] {
  const words = argumentsOf(params).flatMap((each) => each.replace(/^-\w(?=\/)/, '').split(/[=,]/));
  return words
    .filter((word) => word.includes('/'))
    .map((word) => host.files.resolve(normalizePath(`/${word}`)))
    .filter((path) => (host.files.entry(path)?.kind ?? 'directory') !== 'directory')
    .filter((path) => signaturesOn(path, host).join() !== 'jbd'); // ext4's external journal is made beforehand.
}

export function* format({ name, params }: Resource<Params>, device: string, host: Host): SyncPlan {
  const type = signatureOf(params);
  for (const each of [device, ...otherDevicesIn(params, host)]) {
    const obstacle = obstacleOn(each, host);
    if (!obstacle) continue;
    const subject = each === device ? name : `${each}, which 'options' names,`;
    throw new Failure(`will not format ${subject} as ${params.fs_type}: ${obstacle}`, {
      hint: 'check that it is the right device; if nothing on it is needed, release it and clear it with wipefs by hand',
    });
  }
  const program = params.mkfs_cmd ?? (type === 'swap' ? 'mkswap' : `mkfs.${params.fs_type}`);
  if (!host.which(program))
    throw new Missing(`cannot format ${name}: ${program} is not installed`, { hint: 'declare its package' });

  // The module forces mkfs.xfs, whose own refusal is worth keeping. mkreiserfs asks a question unless it is quiet.
  const argv = [program, device, ...(type === 'reiserfs' ? ['-q'] : []), ...argumentsOf(params)];
  const effects: Effect[] = [
    { kind: 'assume', key: typeOn(device), value: type },
    ...linksFromOptions(params).map((link): Effect => ({ kind: 'assume', key: deviceBehind(link), value: device })),
  ];
  const confirm = (): void => {
    const found = typeOf(device, host);
    if (found !== type) throw new Failure(`${program} reported success, but ${name} holds ${found || 'nothing'}`);
  };
  const record: FormatRecord = { device, type };
  const undo: Reversal = { type: 'Filesystem', record, caveat: `the new ${type} on ${name} would stay` };
  const mkfs = run({ argv, timeoutSeconds: TIMEOUT_SECONDS, mustFinish: true }, effects);
  yield {
    what: 'ensure',
    from: 'absent',
    to: 'present',
    properties: { fs_type: params.fs_type, options: params.options, mkfs_cmd: params.mkfs_cmd },
    actions: [{ ...mkfs, confirm, undo }],
  };
  if (type !== 'swap') return;
  yield { what: 'swap', from: 'off', to: 'on', actions: [{ ...run({ argv: ['swapon', device] }), undo: false }] };
}

/** Nothing can show that a filesystem is still empty, so none is ever wiped. */
export const undoFormats: Undo = {
  *takeBack(stored, _circumstances, { host, notDone }) {
    const { device, type } = stored as FormatRecord;
    if (!host.files.entry(device) || typeOf(device, host) !== type) return;
    notDone(
      `the ${type} on ${device} stays, since an undo never wipes a device`,
      'if nothing on it is needed, clear it with wipefs by hand',
    );
  },
};

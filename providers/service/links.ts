// The systemctl commands that change a unit's links, each with what it takes to undo it.
import type { Host, RunCommand } from '../../src/sdk/index.ts';
import { systemctl } from './systemd.ts';
import { type Linking, type Masking, serviceReversal } from './undo-record.ts';
import { CONFIG, dependencyLinksTo, fileOf, hasMask, hasUnitFile, installLinksOf } from './unit-files.ts';

export function masking(did: Masking['did'], unit: string, isRuntime: boolean, host: Host): RunCommand {
  // A mask that came with a package is not one that systemctl removes.
  const isFutile = did === 'unmask' && !hasMask(unit, isRuntime, host);
  const undo = isFutile ? false : serviceReversal({ did, unit, isRuntime });
  return { ...systemctl(did, unit, ...(isRuntime ? ['--runtime'] : [])), undo };
}

export function targetOf(link: string, { files }: Host): string | null {
  const path = files.locate(link);
  return files.entry(path)?.kind === 'link' ? files.linkTarget(path) : null;
}

export function linking(did: Linking['did'], unit: string, wasEnabled: boolean, host: Host): RunCommand {
  const paths = [
    ...installLinksOf(fileOf(unit), () => true, host).map(({ path }) => `${CONFIG}/${path}`),
    ...dependencyLinksTo(fileOf(unit), host).filter((path) => path.startsWith(CONFIG)),
  ];
  const links = Object.fromEntries(paths.map((path) => [path, targetOf(path, host)]));
  const record = { did, unit, wasEnabled, hadUnitFile: hasUnitFile(unit, host), links };
  return { ...systemctl(did, unit), undo: serviceReversal(record, { evenIfFailed: true }) };
}

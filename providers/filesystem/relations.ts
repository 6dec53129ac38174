import { afterUsing, type Catalog, groupBy, normalizePath, type Relation, type Resource } from '../../src/sdk/index.ts';
import { pathOfSource } from '../shared/mounts/tags.ts';
import { afterPackage } from '../shared/packages.ts';
import { argumentsOf, type Params, signatureOf } from './schema.ts';

const PACKAGES: Record<string, string[]> = {
  ext2: ['e2fsprogs'],
  ext3: ['e2fsprogs'],
  ext4: ['e2fsprogs'],
  xfs: ['xfsprogs'],
  btrfs: ['btrfs-progs'],
  vfat: ['dosfstools'],
  exfat: ['exfatprogs'],
  f2fs: ['f2fs-tools'],
  ntfs: ['ntfs-3g', 'ntfsprogs'],
};

/** The links that udev will make for the label and the UUID that the options give. */
export function linksFromOptions(params: Params): string[] {
  const text = argumentsOf(params).join(' ');
  const type = signatureOf(params);
  const labelFlag = type === 'vfat' ? '-n' : type === 'f2fs' ? '-l' : '-[qFf]*L';
  const label = new RegExp(`(?:^| )(?:${labelFlag} ?|--label[ =])(\\S+)`).exec(text)?.[1];
  const uuid = /(?:-U ?|--uuid[ =]|\buuid=)([0-9a-f-]{36})/i.exec(text)?.[1]?.toLowerCase();
  return [label && `LABEL=${label}`, uuid && `UUID=${uuid}`].flatMap((tag) => (tag ? pathOfSource(tag) : []));
}

/** Equal for two names of one device. A logical volume that the run is yet to make has no links to tell that by. */
function identityOf(source: string, { paths }: Catalog): string {
  const path = pathOfSource(source);
  if (!path.startsWith('/')) return path;
  const doubled = (name: string): string => name.replaceAll('-', '--');
  return paths
    .resolve(normalizePath(path), true)
    .replace(/^\/dev\/(?!mapper\/)([^/]+)\/([^/]+)$/, (_, group, volume) => {
      return `/dev/mapper/${doubled(group)}-${doubled(volume)}`;
    });
}

export function filesystemRelations({ name, params }: Resource<Params>, catalog: Catalog): Relation[] {
  const mounts = catalog.once('mounts by device', () =>
    groupBy(
      catalog.all<{ device?: string; ensure?: string }>('Mount').filter((each) => each.params.ensure !== 'absent'),
      (each) => identityOf(each.params.device ?? '', catalog),
    ),
  );
  const own = [name, ...linksFromOptions(params)].flatMap((each) => mounts.get(identityOf(each, catalog)) ?? []);
  const volume = catalog.find('Logical_volume', name);
  return [
    ...afterUsing(name, catalog),
    ...(params.mkfs_cmd ? afterUsing(params.mkfs_cmd, catalog) : []),
    ...afterPackage(PACKAGES[signatureOf(params)] ?? [], 'brings the tool that formats', catalog),
    ...(volume ? [{ direction: 'after', other: volume, why: 'lies on that volume' } as const] : []),
    ...(params.ensure === 'absent' ? [] : own).map(
      (other): Relation => ({ direction: 'before', other, why: `mounts ${name}`, strength: 'firm' }),
    ),
  ];
}

import { existsSync, statfsSync } from 'node:fs';
import { MIB } from '../common/bytes.ts';
import { type Mapping, unique } from '../common/collections.ts';
import { redactSource } from '../host/mounts/mountinfo.ts';
import { MountTable } from '../host/mounts/table.ts';
import { type FactGroup, listingOrNone, percentage, readableSize, sizes, textOf } from './system-files.ts';

/** Facter's name for each hypervisor, by the vendor and product that the firmware gives. */
const HYPERVISORS: [RegExp, string][] = [
  [/Google/, 'gce'],
  [/VMware/, 'vmware'],
  [/VirtualBox/, 'virtualbox'],
  [/Parallels/, 'parallels'],
  [/Virtual Machine/, 'hyperv'],
  [/RHEV Hypervisor/, 'rhev'],
  [/oVirt Node/, 'ovirt'],
  [/HVM domU/, 'xenhvm'],
  [/BHYVE/, 'bhyve'],
  [/KVM|QEMU|Amazon EC2|OpenStack/, 'kvm'],
];

export function memoryFacts(): FactGroup {
  const meminfo = textOf('/proc/meminfo') ?? '';
  const bytes = (name: string): number => Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(meminfo)?.[1] ?? 0) * 1024;
  const memory: Mapping = {};
  const legacy: Mapping = {};
  for (const [name, flat, total, available] of [
    ['system', 'memory', bytes('MemTotal'), bytes('MemAvailable')],
    ['swap', 'swap', bytes('SwapTotal'), bytes('SwapFree')],
  ] as const) {
    if (total === 0) continue;
    memory[name] = {
      ...sizes({ total, available, used: total - available }),
      capacity: percentage(total - available, total),
    };
    for (const [suffix, amount] of Object.entries({ size: total, free: available }))
      Object.assign(legacy, { [flat + suffix]: readableSize(amount), [`${flat}${suffix}_mb`]: amount / MIB });
  }
  return { core: { memory }, legacy };
}

export function processorFacts(): FactGroup {
  const cpuinfo = textOf('/proc/cpuinfo') ?? '';
  const all = (name: string): string[] =>
    [...cpuinfo.matchAll(new RegExp(`^${name}\\s*: (.*)`, 'gm'))].map(([, value = '']) => value);
  const [count, models] = [all('processor').length, all('model name')];
  const physicalcount = unique(all('physical id')).length || 1;
  const cores = Number(all('cpu cores')[0] ?? count);
  const threads = Math.max(1, Math.round(Number(all('siblings')[0] ?? cores) / cores));
  return {
    core: { processors: { count, models, physicalcount, cores, threads } },
    legacy: {
      processorcount: count,
      physicalprocessorcount: physicalcount,
      ...Object.fromEntries(models.map((model, index) => [`processor${index}`, model])),
    },
  };
}

export function machineFacts(): FactGroup {
  const dmi = (name: string): string | undefined => textOf(`/sys/class/dmi/id/${name}`);
  const bios = { vendor: dmi('bios_vendor'), version: dmi('bios_version'), release_date: dmi('bios_date') };
  const board = { manufacturer: dmi('board_vendor'), product: dmi('board_name'), serial_number: dmi('board_serial') };
  const product = { name: dmi('product_name'), serial_number: dmi('product_serial'), uuid: dmi('product_uuid') };
  const manufacturer = dmi('sys_vendor');
  const container = /(?:^|\0)container=([^\0]+)/.exec(textOf('/proc/1/environ') ?? '')?.[1]?.replace('-', '_');
  const virtual =
    container ??
    (/docker\//.test(textOf('/proc/1/cgroup') ?? '') ? 'docker' : undefined) ??
    HYPERVISORS.find(([pattern]) => pattern.test(`${bios.vendor} ${manufacturer} ${product.name}`))?.[1] ??
    (textOf('/sys/hypervisor/type') === 'xen' ? (textOf('/proc/xen/capabilities') ? 'xen0' : 'xenu') : 'physical');
  return {
    core: {
      dmi: existsSync('/sys/class/dmi/id') ? { bios, board, product, manufacturer } : undefined,
      virtual,
      is_virtual: virtual !== 'physical' && virtual !== 'xen0',
    },
    legacy: {
      bios_vendor: bios.vendor,
      bios_version: bios.version,
      bios_release_date: bios.release_date,
      boardmanufacturer: board.manufacturer,
      boardproductname: board.product,
      boardserialnumber: board.serial_number,
      manufacturer,
      productname: product.name,
      serialnumber: product.serial_number,
      uuid: product.uuid,
    },
  };
}

export function diskFacts(): FactGroup {
  const names = listingOrNone('/sys/block').filter((name) => existsSync(`/sys/block/${name}/device`));
  const disks: Mapping = {};
  const legacy: Mapping = { blockdevices: names.join() || undefined };
  for (const name of names) {
    const [sectors, vendor, model, rotational] = ['size', 'device/vendor', 'device/model', 'queue/rotational'].map(
      (file) => textOf(`/sys/block/${name}/${file}`),
    );
    const size = Number(sectors ?? 0) * 512;
    disks[name] = { ...sizes({ size }), vendor, model, type: rotational === '0' ? 'ssd' : 'hdd' };
    for (const [key, value] of Object.entries({ size, vendor, model })) legacy[`blockdevice_${name}_${key}`] = value;
  }
  return { core: { disks: names.length > 0 ? disks : undefined }, legacy };
}

/** A network filesystem is listed without its sizes, since asking for them could hang. */
export function mountFacts(): FactGroup {
  const table = new MountTable();
  const listed = table
    .within('/')
    .filter(({ target, type }) => type === 'tmpfs' || (type !== 'autofs' && !/^\/(proc|sys)/.test(target)));
  const mountpoints = Object.fromEntries(
    listed.map(({ target, source, type, options, superOptions }) => {
      const shown = unique([...options, ...superOptions.slice(1)]).filter(
        (option) => !/^(pass\w*|secret|key)=/.test(option),
      );
      return [
        target,
        {
          device: redactSource(source),
          filesystem: type,
          options: shown,
          ...(!table.mayHang(target) && usageOf(target)),
        },
      ];
    }),
  );
  return { core: { mountpoints } };
}

function usageOf(path: string): Mapping {
  try {
    const { bsize, blocks, bfree, bavail } = statfsSync(path);
    const [size, available, used] = [blocks * bsize, bavail * bsize, (blocks - bfree) * bsize];
    return { ...sizes({ size, available, used }), capacity: percentage(used, used + available) };
  } catch {
    return {};
  }
}

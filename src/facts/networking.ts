// Names and addresses, from the kernel and /etc. DNS is never asked.
import { isIP, SocketAddress } from 'node:net';
import { hostname as kernelName, type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import type { Mapping } from '../common/collections.ts';
import { type FactGroup, listingOrNone, textOf } from './system-files.ts';

const LEGACY_NAMES = {
  ip: 'ipaddress',
  ip6: 'ipaddress6',
  mac: 'macaddress',
  netmask: 'netmask',
  netmask6: 'netmask6',
  network: 'network',
  network6: 'network6',
  scope6: 'scope6',
  mtu: 'mtu',
};

/** What `networking` has besides the host's names. */
export const INTERFACE_FACTS = [...Object.keys(LEGACY_NAMES), 'primary', 'interfaces'];

/** The domain, from the kernel's name for the host, or else from /etc/hosts. */
export function localDomain(): string | undefined {
  const name = kernelName();
  const canonical = name.includes('.')
    ? name
    : (textOf('/etc/hosts') ?? '')
        .split('\n')
        .map((line) => line.replace(/#.*/, '').trim().split(/\s+/).slice(1))
        .find((names) => names.some((each) => each.toLowerCase() === name.toLowerCase()))?.[0];
  const [first, ...rest] = canonical?.replace(/\.$/, '').split('.') ?? [];
  return (first === name.split('.')[0] && rest.join('.')) || undefined;
}

export function hostNames(): { hostname: string; domain?: string; fqdn: string } {
  const [hostname = ''] = kernelName().split('.');
  const resolver = textOf('/etc/resolv.conf') ?? '';
  const searched = (/^domain\s+(\S+)/m.exec(resolver) ?? /^search\s+(\S+)/m.exec(resolver))?.[1];
  const domain = localDomain() ?? (searched?.replace(/\.$/, '') || undefined);
  return { hostname, domain, fqdn: domain ? `${hostname}.${domain}` : hostname };
}

export function networkingFacts(): FactGroup {
  const addresses = networkInterfaces();
  const devices = listingOrNone('/sys/class/net').filter((name) => textOf(`/sys/class/net/${name}/mtu`));
  const names = [...new Set([...devices, ...Object.keys(addresses)])];
  const interfaces = Object.fromEntries(names.map((name) => [name, interfaceFacts(name, addresses[name] ?? [])]));
  const primary =
    /^(\S+)\t0{8}\t(?:\S+\t){5}0{8}\t/m.exec(textOf('/proc/net/route') ?? '')?.[1] ??
    names.find((name) => addresses[name]?.some(({ address }) => !isLocal(address)));
  const { bindings: _, bindings6: __, ...ofPrimary } = interfaces[primary ?? ''] ?? {};
  const flat = (facts: Mapping, suffix: string): [string, unknown][] =>
    Object.entries(LEGACY_NAMES).map(([name, legacy]) => [legacy + suffix, facts[name]]);
  return {
    core: { networking: { ...hostNames(), ...ofPrimary, primary, interfaces } },
    legacy: {
      ...hostNames(),
      interfaces: names.toSorted().join(),
      ...Object.fromEntries(flat({ ...ofPrimary, mtu: undefined }, '')),
      ...Object.fromEntries(Object.entries(interfaces).flatMap(([name, facts]) => flat(facts, `_${name}`))),
    },
  };
}

function isLocal(address: string): boolean {
  return /^(127\.|169\.254\.|fe80|::1$)/.test(address);
}

function interfaceFacts(name: string, addresses: NetworkInterfaceInfo[]): Mapping {
  const [bindings = [], bindings6 = []] = ['IPv4', 'IPv6'].map((wanted) =>
    addresses
      .filter(({ family }) => family === wanted)
      .map(({ address, netmask }) => ({
        address,
        netmask,
        network: networkOf(address, netmask),
        scope6: ipv6Scope(address),
      })),
  );
  const [first, first6] = [bindings, bindings6].map((list) => list.find(({ address }) => !isLocal(address)) ?? list[0]);
  const mac = textOf(`/sys/class/net/${name}/address`);
  return {
    bindings: first && bindings,
    bindings6: first6 && bindings6,
    ip: first?.address,
    netmask: first?.netmask,
    network: first?.network,
    ip6: first6?.address,
    netmask6: first6?.netmask,
    network6: first6?.network,
    scope6: first6?.scope6,
    mac: /[1-9a-f]/.test(mac ?? '') ? mac : undefined,
    mtu: Number(textOf(`/sys/class/net/${name}/mtu`)) || undefined,
  };
}

function ipv6Scope(address: string): string | undefined {
  if (isIP(address) !== 6) return undefined;
  return address === '::1' ? 'host' : /^fe[89ab]/.test(address) ? 'link' : /^fe[c-f]/.test(address) ? 'site' : 'global';
}

function networkOf(address: string, netmask: string): string {
  if (isIP(address) === 4) {
    const mask = netmask.split('.').map(Number);
    return address
      .split('.')
      .map((part, index) => Number(part) & (mask[index] ?? 0))
      .join('.');
  }
  const mask = groupsOf(netmask);
  const network = groupsOf(address).map((group, index) => (group & (mask[index] ?? 0)).toString(16));
  return new SocketAddress({ address: network.join(':'), family: 'ipv6' }).address;
}

function groupsOf(address: string): number[] {
  // The URL parser writes an embedded IPv4 address as two groups.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [left = [], right = []] = halves.map((half) => half.split(':').filter(Boolean));
  return [...left, ...Array(8 - left.length - right.length).fill('0'), ...right].map((group) =>
    Number.parseInt(group, 16),
  );
}

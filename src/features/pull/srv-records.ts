// `use_srv_records`: the servers that DNS names. Each must still show a certificate for its name from the site's CA.
import type { SrvRecord } from 'node:dns';
import { errorCode, Interrupted } from '../../common/problem.ts';
import { type Address, parseAddress } from './settings/network.ts';

const LABELS = { server: '_x-puppet', ca: '_x-puppet-ca', reports: '_x-puppet-report' };
const NO_RECORDS = ['ENOTFOUND', 'ENODATA'];

/** In the order in which to try them. As for Puppet, a lookup that fails names none. */
export async function serversInDns(
  service: keyof typeof LABELS,
  domain: string,
  stop: AbortSignal,
  warn: (message: string) => void,
): Promise<Address[]> {
  const { Resolver } = await import('node:dns/promises');
  const resolver = new Resolver({ timeout: 3000, tries: 2 });
  const name = `${LABELS[service]}._tcp.${domain}`;
  const cancel = (): void => resolver.cancel();
  stop.addEventListener('abort', cancel);
  try {
    const records = stop.aborted ? [] : await resolver.resolveSrv(name);
    return inOrder(records).flatMap((record) => parseAddress(record.name, record.port) ?? []);
  } catch (error) {
    if (stop.aborted) throw new Interrupted(`the lookup of ${name} was interrupted by ${stop.reason}`);
    if (!NO_RECORDS.includes(errorCode(error) ?? '')) warn(`DNS gives no answer for ${name}: ${errorCode(error)}`);
    return [];
  } finally {
    stop.removeEventListener('abort', cancel);
  }
}

/** By priority, and then by lot, with the chances that Puppet gives to weights. */
function inOrder(records: SrvRecord[]): SrvRecord[] {
  return records
    .map((record) => ({ ...record, lot: Math.random() ** (1 / (record.weight * 10 || 1)) }))
    .sort((a, b) => a.priority - b.priority || b.lot - a.lot);
}

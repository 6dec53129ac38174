// The options field of a key line, read as sshd reads it.
import { append } from '../../../../src/sdk/index.ts';
import { faultInAddressList } from './address-list.ts';

export interface KeyOptions {
  /** Why sshd passes over a line with these options on every host, if it does. */
  fault?: string;
  /** The values of each option that is given, by lower-cased name. A flag has none. */
  values: ReadonlyMap<string, string[]>;
}

const FLAG =
  /^(restrict|cert-authority|(no-)?(port-forwarding|agent-forwarding|x11-forwarding|touch-required|verify-required|pty|user-rc))$/i;
const ONLY_ONCE = ['command', 'from', 'principals'];
const LARGEST_TUNNEL = 2 ** 31 - 3;
const NONE: KeyOptions = { values: new Map() };

const unless = (sound: boolean, fault: string): string | undefined => (sound ? undefined : fault);

/** For each option that takes a value, what is wrong with one. */
const VALUE_CHECKS = new Map<string, (value: string) => string | undefined>([
  ['command', () => undefined],
  ['principals', () => undefined],
  ['from', faultInAddressList],
  ['expiry-time', (value) => unless(parseTime(value) > 0, 'needs a time as YYYYMMDD[HHMM[SS]]')],
  ['environment', (value) => unless(/^\w+=/.test(value), 'needs NAME=value')],
  ['permitopen', (value) => unless(isPort(portIn(value)), 'needs host:port, with a port from 1 to 65535')],
  ['permitlisten', (value) => unless(isPort(listenPortIn(value)), 'needs [host:]port, with a port from 1 to 65535')],
  ['tunnel', (value) => unless(/^any$/i.test(value) || numberIn(value) <= LARGEST_TUNNEL, 'needs a device number')],
]);

/** NaN unless it is a whole number that is not negative. */
function numberIn(text: string): number {
  return /^\s*\+?\d+$/.test(text) ? Number(text) : Number.NaN;
}

function portIn(value: string): string {
  return /^(?:\[[^\]]*\]|(?!\[)[^:/]*)[:/](.*)$/s.exec(value)?.[1] ?? '';
}

function listenPortIn(value: string): string {
  return value.includes(':') ? portIn(value) : value;
}

function isServiceName(port: string): boolean {
  return /^[\w+.-]+$/.test(port) && /[a-z]/i.test(port);
}

function isPort(port: string): boolean {
  return port === '*' || isServiceName(port) || (numberIn(port) >= 1 && numberIn(port) <= 65_535);
}

export function isUtc(time: string): boolean {
  return /(z|utc)$/i.test(time);
}

/** In milliseconds, or NaN. As in mktime(3), the 31st of a short month runs over into the next. */
function parseTime(text: string): number {
  const fields = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?(?:z|utc)?$/i.exec(text)?.slice(1) ?? [];
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = fields.map((field) => Number(field ?? 0));
  if (year < 1969 || month < 1 || month > 12 || day < 1 || day > 31 || hour > 23 || minute > 59 || second > 61)
    return Number.NaN;
  const parts = [year, month - 1, day, hour, minute, second] as const;
  return isUtc(text) ? Date.UTC(...parts) : new Date(...parts).getTime();
}

/** In milliseconds. Infinity if it never does. */
export function keyExpiryOf({ values }: KeyOptions): number {
  return (values.get('expiry-time') ?? []).reduce((earliest, time) => Math.min(earliest, parseTime(time)), Infinity);
}

/** The ports that are given by name. sshd looks them up in /etc/services. */
export function serviceNamesIn({ values }: KeyOptions): string[] {
  const ports = [
    ...(values.get('permitopen') ?? []).map(portIn),
    ...(values.get('permitlisten') ?? []).map(listenPortIn),
  ];
  return ports.filter(isServiceName);
}

/** The first of `stops` outside double quotes, or the end. Undefined if a quote is left open. Only `\"` is an escape. */
export function unquotedIndex(text: string, stops: string, start: number): number | undefined {
  let quoted = false;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\' && text[at + 1] === '"') at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && stops.includes(character)) return at;
  }
  return quoted ? undefined : text.length;
}

export function splitKeyOptions(options: string): string[] {
  const items: string[] = [];
  for (let start = 0; start < options.length; ) {
    const end = unquotedIndex(options, ',', start) ?? options.length;
    if (end > start) items.push(options.slice(start, end));
    start = end + 1;
  }
  return items;
}

export function parseKeyOptions(text: string): KeyOptions {
  if (text === '') return NONE;
  const values = new Map<string, string[]>();
  const refused = (fault: string): KeyOptions => ({ fault, values });
  if (unquotedIndex(text, ' \t', 0) !== text.length)
    return refused('its options have an open quote, or a space outside quotes');
  for (const option of splitKeyOptions(text)) {
    const name = option.split('=', 1).join().toLowerCase();
    if (FLAG.test(option)) {
      values.set(name, []);
      continue;
    }
    const check = VALUE_CHECKS.get(name);
    if (!check) return refused(`sshd has no key option '${name.slice(0, 40)}'`);
    const quoted = option.slice(name.length + 1);
    const value = quoted.slice(1, -1);
    if (!/^".*"$/s.test(quoted) || value.replaceAll('\\"', '').includes('"'))
      return refused(`the option '${name}' needs its value in double quotes`);
    const fault = values.has(name) && ONLY_ONCE.includes(name) ? 'may be given only once' : check(value);
    if (fault) return refused(`the option '${name}' ${fault}`);
    append(values, name, value);
  }
  return values.has('principals') && !values.has('cert-authority')
    ? refused("the option 'principals' needs 'cert-authority'")
    : { values };
}

// Flags over puppet.conf over the defaults, with `$name` filled in. A bad value is an error that says where it stands.
import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { Failure, reasonOf, unlessFailing } from '../../../common/problem.ts';
import { didYouMean } from '../../../common/suggest.ts';
import { builtInCodeDirectory, puppetRelease } from '../../../facts/puppet-release.ts';
import { readOwnFile } from '../../../host/files/own-files.ts';
import { DEFAULTS, defaultsOfRelease, FIXED, installedLayout, type SettingName } from './defaults.ts';
import { hasNoBearing } from './no-bearing.ts';
import { type Assignment, parsePuppetConf } from './puppet-conf.ts';

const UNITS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, y: 365 * 86_400 };

export class SettingValues {
  private readonly defaults: Record<string, string | undefined> = {
    ...DEFAULTS,
    ...defaultsOfRelease(puppetRelease().major),
    ...installedLayout(),
    run_mode: 'agent',
    environmentpath: '$codedir/environments',
  };
  private readonly given: Map<string, Assignment>;

  constructor(flags: Map<string, string>) {
    const known = [...Object.keys(DEFAULTS), ...Object.keys(FIXED)];
    for (const name of flags.keys())
      if (!known.includes(name) && !hasNoBearing(name))
        throw new Failure(`'${name}' is not a setting that the agent reads`, { hint: didYouMean(name, known) });
    const fromFlags = [...flags].map(([name, value]) => [name, { value }] as const);
    this.given = new Map(fromFlags);
    // Going on without the named configuration could lose a `noop = true`.
    for (const name of ['confdir', 'config'] as const)
      if (flags.has(name) && !existsSync(this.path(name)))
        throw this.refusal(name, `names ${this.path(name)}, which does not exist`);
    this.given = new Map([...parsePuppetConf(this.read('config') ?? '', this.path('config')), ...fromFlags]);
  }

  isSet(name: SettingName): boolean {
    return this.given.has(name);
  }

  isFlag(name: SettingName): boolean {
    return this.isSet(name) && !this.given.get(name)?.location;
  }

  /** For a default that has to be worked out. */
  setDefault(name: SettingName, value: string): void {
    this.defaults[name] = value;
  }

  text(name: SettingName): string {
    return this.expanded(name, []);
  }

  /** Undefined for nothing, or `none`. */
  optional(name: SettingName): string | undefined {
    return ['', 'none'].includes(this.text(name)) ? undefined : this.text(name);
  }

  matching(name: SettingName, pattern: RegExp, expected: string): string {
    if (!pattern.test(this.text(name))) throw this.refusal(name, `must be ${expected}`);
    return this.text(name);
  }

  boolean(name: SettingName): boolean {
    return /^true$/i.test(this.matching(name, /^(true|false)$/i, 'true or false'));
  }

  integer(name: SettingName, least: number, most: number): number {
    const value = /^-?\d+$/.test(this.text(name)) ? Number(this.text(name)) : Number.NaN;
    if (!(value >= least && value <= most)) throw this.refusal(name, `must be a number from ${least} to ${most}`);
    return value;
  }

  /** `unlimited` is Infinity. */
  seconds(name: SettingName): number {
    const text = this.matching(name, /^(\d+[smhdy]?|unlimited)$/, 'seconds, or a number with s, m, h, d or y');
    return text === 'unlimited' ? Infinity : Number.parseInt(text, 10) * (UNITS[text.slice(-1)] ?? 1);
  }

  list(name: SettingName, separator: string | RegExp = ','): string[] {
    return this.text(name)
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean);
  }

  path(name: SettingName): string {
    return resolve(this.matching(name, /^[^\0]+$/, 'a path'));
  }

  /** Undefined if only Puppet can tell, as when it was built with another `codedir` than its layout suggests. */
  environmentPath(): string | undefined {
    if (!this.given.has('codedir') && this.defaults.codedir !== builtInCodeDirectory()) return undefined;
    const text = unlessFailing(() => this.expanded('environmentpath', []));
    const directories = text?.split(':');
    return directories?.every(isAbsolute) ? directories.map((each) => resolve(each)).join(':') : undefined;
  }

  permissions(name: SettingName): string | undefined {
    return this.given.get(name)?.permissions;
  }

  /** The file that a setting names. Undefined if there is none. */
  read(name: SettingName): string | undefined {
    const file = this.path(name);
    try {
      return readOwnFile(file);
    } catch (error) {
      throw new Failure(`cannot read it: ${reasonOf(error)}`, { location: { file } });
    }
  }

  refusal(name: string, reason: string, hint?: string): Failure {
    return new Failure(`the setting '${name}' ${reason}`, { location: this.given.get(name)?.location, hint });
  }

  refuseUnsupported(): void {
    for (const [name, { value, why }] of Object.entries(FIXED)) {
      const given = this.given.has(name) ? this.expanded(name, []).toLowerCase() : value;
      if (given === value) continue;
      throw this.refusal(name, `cannot be ${given}: ${why}`, `remove it, or override it with --set ${name}=${value}`);
    }
    if (/^["']?agent["']?\s*:/m.test(this.read('route_file') ?? '')) {
      throw new Failure("routes for the agent ('route_file') are not supported", {
        location: { file: this.path('route_file') },
        hint: 'remove its agent section, or pass over the file with --set route_file=/dev/null',
      });
    }
  }

  private expanded(name: string, trail: string[]): string {
    const asking = trail.at(-1) ?? name;
    if (trail.includes(name)) throw this.refusal(asking, `refers to itself through $${name}`);
    const value = this.given.get(name)?.value ?? (Object.hasOwn(this.defaults, name) ? this.defaults[name] : undefined);
    if (value === undefined) throw this.refusal(asking, 'has a $ before a name that the agent has no value for');
    return value.replace(/\$(?:(\w+)|\{(\w+)\})/g, (_, plain, braced) =>
      this.expanded(plain ?? braced, [...trail, name]),
    );
  }
}

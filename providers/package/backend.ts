// What the package type needs of a package manager.
import type { Action, Command, PlanContext, ReadContext, Resource } from '../../src/sdk/index.ts';
import type { Named, Params } from './schema.ts';

export type Package = Resource<Params>;
export type Operation = 'install' | 'reinstall' | 'remove' | 'purge';

export interface Installed {
  /** `broken` is anything between the others, such as unpacked but not configured. */
  state: 'installed' | 'config-files' | 'broken' | 'absent';
  version: string;
  held: boolean;
}

/** A real package that is on the host, wholly or in part. The journal stores these. */
export interface Entry {
  version: string;
  broken?: true;
  held?: true;
  /** It counts as a mere dependency, which autoremove takes once nothing needs it. */
  auto?: true;
}

/** By key: the name, with the architecture if that is a foreign one. */
export type Inventory = ReadonlyMap<string, Entry>;

export const NOTHING: Installed = { state: 'absent', version: '', held: false };

/** What one package needs done. */
export interface Need {
  resource: Package;
  operation: Operation;
  before: Installed;
  /** A version, or `present`, `reinstalled`, `absent` or `purged`. */
  to: string;
  /** What to install from, as the package manager may be told it. */
  source?: string;
}

export interface Backend {
  name: 'apt' | 'dnf';
  /** What a package is after it has been removed, but not purged. */
  removed: Installed['state'];
  installedNames(context: ReadContext): string[];
  /** As the database has it, so without what a dry run has predicted. */
  stateOf(resource: Named, context: ReadContext): Installed;
  inventory(context: ReadContext): Inventory;
  /** The packages in the inventory that have this name, or else provide it. */
  keysOf(name: string, context: ReadContext): string[];
  isAutomatic(key: string, context: ReadContext): boolean;
  compare(first: string, second: string): number;
  /** After an install that left no package of this name: whether another has come in its place. */
  hasSubstitute(name: string, context: ReadContext): boolean;
  satisfies(version: string, spec: string): boolean;
  /** For a package that is missing, or at the wrong version: a version, `present`, or undefined if another package will do. */
  toInstall(resource: Package, before: Installed, context: PlanContext): Promise<string | undefined>;
  /** The version to upgrade to, if there is a newer one. */
  upgradeFor(resource: Package, before: Installed, context: PlanContext): Promise<string | undefined>;
  /**
   * Tells, for one of these packages, all the missing ones that may be installed with it, itself included. That is
   * undefined where it is not known. They all have the same options.
   */
  broughtBy?(resources: Package[], context: PlanContext): Promise<(name: string) => string[] | undefined>;
  /** All of the command but the packages. Needs with the same one can share it. */
  commandFor(need: Need, context: PlanContext): Command;
  argumentsOf(need: Need, context: PlanContext): string[];
  /** What must happen before that command. */
  preparing?(params: Params, context: PlanContext): Action[];
  /** Left out where packages cannot be held. */
  holding?(names: string[], held: boolean): Command;
  markingAutomatic(keys: string[], isAutomatic: boolean, context: PlanContext): Command;
}

export function operationOf({ ensure }: Params): Operation {
  return ensure === 'purged' ? 'purge' : ensure === 'absent' ? 'remove' : 'install';
}

export const isRemoval = (operation: Operation): boolean => operation === 'remove' || operation === 'purge';

export function optionsFor(operation: Operation, params: Params): string[] {
  return ((isRemoval(operation) ? params.uninstall_options : params.install_options) ?? []).flat();
}

/** The install options that decide what is on offer, with their values. `selects` matches such an option's name. */
export function selectionOf(params: Params, selects: RegExp): string[] {
  const options = optionsFor('install', params);
  const takesNext = (option = ''): boolean => selects.exec(option)?.[0] === option;
  return options.filter((option, index) => selects.test(option) || takesNext(options[index - 1]));
}

/** A command that changes packages. While it says that the database is `locked`, it is tried again for five minutes. */
export function changing(argv: string[], locked: RegExp): Command {
  const retry = { tries: 150, pauseSeconds: 2, onlyIfOutput: locked };
  return { argv, timeoutSeconds: 3600, retry, mustFinish: true };
}

export const withArguments = (command: Command, more: string[]): Command => ({
  ...command,
  argv: [...command.argv, ...more],
});

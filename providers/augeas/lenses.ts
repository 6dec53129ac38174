// Where augtool finds its lenses.
import { childOf, componentsOf, parentOf, type ReadContext, unlessFailing } from '../../src/sdk/index.ts';
import { moduleDirectories } from '../shared/source-paths.ts';
import type { Params } from './schema.ts';

/** Those that augtool must be told of. */
export function lensDirectories({ load_path: loadPath = [] }: Params, context: ReadContext): string[] {
  const { host, settings } = context;
  const ofModules = host.cached('lenses of modules', () =>
    [...moduleDirectories(context).map((each) => `${each}/*/lib`), ...(settings.libdir ?? [])].flatMap((each) =>
      host.files.glob(`${each}/augeas/lenses`),
    ),
  );
  return [...loadPath.flatMap((each) => each.split(':')).filter(Boolean), ...ofModules];
}

/** Text that changes whenever augtool or one of its lenses does. Undefined if they cannot all be found. */
export function lensesStamp(params: Params, context: ReadContext): string | undefined {
  const { host } = context;
  const { files } = host;
  const inherited = host.agent.variable('AUGEAS_LENS_LIB')?.split(':').filter(Boolean) ?? [];
  // augtool starts in the root directory. A `..` stays, since it may come after a link.
  const added = [...lensDirectories(params, context), ...inherited].map((each) => `/${componentsOf(each).join('/')}`);
  const stampOf = (path: string): unknown[] => {
    const entry = files.entry(files.resolve(path));
    return [path, entry?.inode, entry?.size, entry?.changedAt];
  };
  const lensesIn = (directory: string): string[] => {
    const real = files.resolve(directory);
    const names = files.entry(real)?.kind === 'directory' ? files.list(real) : [];
    return names.filter((name) => name.endsWith('.aug')).map((name) => childOf(real, name));
  };
  const read = (): string | undefined => {
    const program = host.which('augtool');
    if (program === undefined) return undefined;
    const own = childOf(parentOf(parentOf(files.resolve(program))), 'share/augeas/lenses');
    const shipped = lensesIn(`${own}/dist`);
    if (shipped.length === 0) return undefined;
    const stamps = [program, ...[...added, own].flatMap(lensesIn), ...shipped].map(stampOf);
    // Some lenses, such as ssh's, choose their files by it.
    return JSON.stringify([host.agent.variable('HOME'), stamps]);
  };
  return host.cached(`stamp of lenses in ${added.join(':')}`, () => unlessFailing(read));
}

// npm runs this before packing, and when installing from git. For a global install from git it passes
// --global on to the clone's own install, which then gets no build tools and is linked in place of the package.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';

const npm = (...args) => execFileSync('npm', args, { stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/esbuild'))
  npm('ci', '--global=false', '--location=project', '--prefix=.', '--include=dev', '--ignore-scripts');
await import('./build.mjs');

const installed = `${process.env.npm_config_global_prefix}/lib/node_modules/${process.env.npm_package_name}`;
const isClone = /\/git-clone\w+$/.test(process.cwd());
if (
  isClone &&
  existsSync(installed) &&
  lstatSync(installed).isSymbolicLink() &&
  realpathSync(installed) === process.cwd()
) {
  // The clone is about to be deleted, and the package would go with it.
  unlinkSync(installed);
  mkdirSync(installed);
}

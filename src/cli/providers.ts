// The one place where the command assembles its providers: the built-in ones, and those of plug-ins.

import { resolve } from 'node:path';
import { providers } from '../../providers/index.ts';
import { withDefinitions } from '../catalog/definitions.ts';
import { Failure, reasonOf } from '../common/problem.ts';
import type { Providers } from '../sdk/providers.ts';

export { checkFor, PROVIDER_FLAGS, providerCommands } from '../../providers/index.ts';

export async function assembleProviders(plugins: string[]): Promise<Providers> {
  let assembled = providers;
  for (const file of plugins) {
    // A bundle of its own, since the saved bytecode cannot use import().
    const { importPlugin }: typeof import('./plugins/import.ts') = require('./import-plugin.js');
    const loaded = await importPlugin(resolve(file));
    if ('error' in loaded)
      throw new Failure(loaded.error, { location: { file, line: loaded.line }, hint: loaded.hint });
    try {
      assembled = withDefinitions(assembled, [loaded.exported]);
    } catch (error) {
      throw new Failure(reasonOf(error), { location: { file } });
    }
  }
  return assembled;
}

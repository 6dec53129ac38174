import { exportCatalog } from '../../catalog/export.ts';
import { inspect } from '../../engine/prepare.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { type CatalogFlags, catalogOptionsFrom } from '../flags.ts';

export async function compile(file: string, flags: CatalogFlags): Promise<number> {
  const prepared = await inspect(file, await catalogOptionsFrom(flags), terminalReporter());
  if (!prepared) return EXIT.refused;
  const { declared, graph } = prepared;
  // Validation also knows the parameters that are secret by nature.
  const resources = declared.resources.map((each, index) => ({
    ...each,
    sensitive: graph.catalog.resources[index]?.sensitive ?? each.sensitive,
  }));
  print(JSON.stringify(exportCatalog({ ...declared, resources }), undefined, 2));
  return EXIT.ok;
}

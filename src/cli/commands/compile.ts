import { exportCatalog } from '../../catalog/export.ts';
import { Failure } from '../../common/problem.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

export async function compile(file: string, flags: ManifestFlags & { explain?: string }): Promise<number> {
  const prepared = await inspectFile(file, flags, await catalogOptionsFrom(flags), terminalReporter());
  if (!prepared) return EXIT.refused;
  const { declared, graph } = prepared;
  if (flags.explain !== undefined) {
    if (!declared.explain) throw new Failure('a compiled catalog has no variables to explain', { location: { file } });
    for (const line of declared.explain(flags.explain)) print(printable(line));
    return EXIT.ok;
  }
  // Validation also knows the parameters that are secret by nature.
  const resources = declared.resources.map((each, index) => ({
    ...each,
    sensitive: graph.catalog.resources[index]?.sensitive ?? each.sensitive,
  }));
  print(JSON.stringify(exportCatalog({ ...declared, resources }), undefined, 2));
  return EXIT.ok;
}

// The commands for people who write catalogs. None needs root.
import { providers } from '../../providers/index.ts';
import { exportCatalog } from '../catalog/export.ts';
import { counted } from '../common/collections.ts';
import { renderDot, renderMermaid } from '../graph/render.ts';
import { catalogSchema } from '../provider/json-schema.ts';
import { referencePage } from '../provider/reference-page.ts';
import { print } from '../report/stdio.ts';
import { EXIT } from './exit-codes.ts';
import type { CatalogFlags, HostFlags } from './flags.ts';
import { terminalReporter, withMachine } from './machine.ts';
import { prepare } from './prepare.ts';

export function validateFiles(files: string[], flags: CatalogFlags): number {
  let exitCode = EXIT.ok;
  for (const file of files) {
    const reporter = terminalReporter();
    const resources = prepare(file, flags, reporter)?.graph.catalog.resources.filter((resource) => !resource.container);
    for (const { ref, unsupported } of resources ?? [])
      if (unsupported) reporter.emit({ kind: 'skip', resource: ref, reason: unsupported });
    if (resources) print(`${file}: valid, ${counted(resources.length, 'resource')}`);
    else exitCode = EXIT.refused;
  }
  return exitCode;
}

export function compile(file: string, flags: CatalogFlags): number {
  const prepared = prepare(file, flags, terminalReporter());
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

export function schema({ markdown }: { markdown?: boolean }): number {
  print(markdown ? referencePage(providers) : JSON.stringify(catalogSchema(providers), undefined, 2));
  return EXIT.ok;
}

export function graph(file: string, flags: CatalogFlags & HostFlags & { format: string }): Promise<number> {
  const reporter = terminalReporter();
  return withMachine(flags, reporter, {}, ({ host }) => {
    const prepared = prepare(file, flags, reporter, host);
    if (prepared) print(flags.format === 'mermaid' ? renderMermaid(prepared.graph) : renderDot(prepared.graph));
    return prepared ? EXIT.ok : EXIT.refused;
  });
}

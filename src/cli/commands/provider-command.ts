import { withEnvironment } from '../../engine/environment.ts';
import { contextWithoutCatalog } from '../../engine/prepare.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import type { ProviderCommand } from '../../sdk/contract.ts';
import { type CatalogFlags, catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';
import { inspectFile } from '../manifest-flags.ts';

/** A command that a type brings along, such as `agent keys`. */
export async function runProviderCommand(
  command: ProviderCommand,
  names: string[],
  flags: HostFlags & CatalogFlags & { json?: boolean; catalog?: string },
): Promise<number> {
  const options = await catalogOptionsFrom(flags);
  const reporter = terminalReporter();
  return withEnvironment(environmentFrom(flags), reporter, async ({ host }) => {
    const catalog =
      flags.catalog === undefined
        ? undefined
        : (await inspectFile(flags.catalog, flags, options, reporter, host))?.graph.catalog;
    if (flags.catalog !== undefined && !catalog) return EXIT.refused;
    const context = { ...contextWithoutCatalog(host, options), ...(catalog && { catalog }) };
    const { data, lines, failed } = command.run(names, context, catalog !== undefined);
    print(flags.json ? JSON.stringify(data, undefined, 2) : lines.map(printable).join('\n'));
    return failed ? EXIT.failed : EXIT.ok;
  });
}

import { withEnvironment } from '../../engine/environment.ts';
import { inspect } from '../../engine/prepare.ts';
import { renderDot, renderMermaid } from '../../graph/render.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { type CatalogFlags, catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';

export async function graph(file: string, flags: CatalogFlags & HostFlags & { format: string }): Promise<number> {
  const options = await catalogOptionsFrom(flags);
  const reporter = terminalReporter();
  return withEnvironment(environmentFrom(flags), reporter, async ({ host }) => {
    const prepared = await inspect(file, options, reporter, host);
    if (prepared) print(flags.format === 'mermaid' ? renderMermaid(prepared.graph) : renderDot(prepared.graph));
    return prepared ? EXIT.ok : EXIT.refused;
  });
}

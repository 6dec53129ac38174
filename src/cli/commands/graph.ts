import { withEnvironment } from '../../engine/environment.ts';
import { renderDot, renderMermaid } from '../../graph/render.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

export async function graph(file: string, flags: ManifestFlags & HostFlags & { format: string }): Promise<number> {
  const options = await catalogOptionsFrom(flags);
  const reporter = terminalReporter();
  return withEnvironment(environmentFrom(flags), reporter, async ({ host }) => {
    const prepared = await inspectFile(file, flags, options, reporter, host);
    if (prepared) print(flags.format === 'mermaid' ? renderMermaid(prepared.graph) : renderDot(prepared.graph));
    return prepared ? EXIT.ok : EXIT.refused;
  });
}

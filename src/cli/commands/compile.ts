import type { SecretTest } from '../../catalog/declaration.ts';
import { exportCatalog } from '../../catalog/export.ts';
import { Failure } from '../../common/problem.ts';
import { Secrecy } from '../../engine/secrecy.ts';
import { withoutSecrets } from '../../engine/without-secrets.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

interface CompileFlags extends ManifestFlags {
  explain?: string;
  showSecrets?: boolean;
}

export async function compile(file: string, flags: CompileFlags): Promise<number> {
  const reporter = terminalReporter();
  const prepared = await inspectFile(file, flags, await catalogOptionsFrom(flags), reporter);
  if (!prepared) return EXIT.refused;
  const secrecy = flags.showSecrets ? undefined : new Secrecy([prepared], reporter);
  if (flags.explain !== undefined) {
    const { explain } = prepared.declared;
    if (!explain) throw new Failure('a compiled catalog has no variables to explain', { location: { file } });
    const isSecret: SecretTest = (text, isMarked) => secrecy !== undefined && (isMarked || secrecy.isIn(text));
    for (const line of explain(flags.explain, isSecret)) print(printable(line));
    return EXIT.ok;
  }
  const declared = secrecy ? withoutSecrets(prepared, secrecy) : prepared.declared;
  // Validation also knows the parameters that are secret by nature.
  const resources = declared.resources.map((each, index) => ({
    ...each,
    sensitive: prepared.graph.catalog.resources[index]?.sensitive ?? each.sensitive,
  }));
  print(JSON.stringify(exportCatalog({ ...declared, resources }), undefined, 2));
  return EXIT.ok;
}

import { readVariableFile } from '../../catalog/written/variables.ts';
import { counted } from '../../common/collections.ts';
import { isManifest } from '../../features/manifest/index.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

export async function validateFiles(files: string[], flags: ManifestFlags): Promise<number> {
  // A pipe can be read only once.
  const options = { ...(await catalogOptionsFrom(flags)), variableFiles: flags.vars?.map(readVariableFile) };
  let exitCode = EXIT.ok;
  for (const file of files) {
    const reporter = terminalReporter();
    const resources = (await inspectFile(file, flags, options, reporter))?.graph.catalog.resources.filter(
      ({ container }) => !container,
    );
    for (const { ref, leftOut, unsupported, viaRuby } of resources ?? []) {
      const reason = leftOut ?? unsupported;
      if (viaRuby) print(printable(`${ref}: Ruby supplies its ${viaRuby}`));
      else if (reason) reporter.emit({ kind: 'skip', resource: ref, reason });
    }
    if (resources?.length === 0 && isManifest(file))
      reporter.warn(`${file} declares nothing for this node, so no class in it has been checked beyond its syntax`);
    const doomed = resources?.flatMap((resource) => resource.doomed ?? []) ?? [];
    for (const problem of doomed) reporter.problem(problem);
    if (resources && doomed.length === 0) print(`${file}: valid, ${counted(resources.length, 'resource')}`);
    else exitCode = EXIT.refused;
  }
  return exitCode;
}

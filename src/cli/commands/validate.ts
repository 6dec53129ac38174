import { readVariableFile } from '../../catalog/written/variables.ts';
import { counted } from '../../common/collections.ts';
import { foreseenProblems } from '../../engine/foresee.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable, STDERR, writeOut } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom, hasStandIns } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

export async function validateFiles(files: string[], flags: ManifestFlags): Promise<number> {
  // A pipe can be read only once.
  const options = {
    ...(await catalogOptionsFrom(flags)),
    variableFiles: flags.vars?.map(readVariableFile),
    hasStandIns: hasStandIns(flags),
  };
  let exitCode = EXIT.ok;
  for (const file of files) {
    const reporter = terminalReporter();
    const prepared = await inspectFile(file, flags, options, reporter);
    if (!prepared) {
      exitCode = EXIT.refused;
      continue;
    }
    const { graph, compiledFor } = prepared;
    if (compiledFor) {
      const line = `${file}: compiled for the node ${compiledFor.node}, in the environment ${compiledFor.environment}`;
      writeOut(STDERR, `${printable(line)}\n`);
    }
    const resources = graph.catalog.resources.filter(({ container }) => !container);
    for (const { ref, leftOut, unsupported, viaRuby } of resources) {
      const reason = leftOut ?? unsupported;
      if (viaRuby) print(printable(`${ref}: Ruby supplies its ${viaRuby}`));
      else if (reason) reporter.emit({ kind: 'skip', resource: ref, reason });
    }
    if (resources.length === 0 && compiledFor)
      reporter.warn(`${file} declares nothing for this node, so no class in it has been checked beyond its syntax`);
    const problems = foreseenProblems(prepared);
    for (const problem of problems) reporter.problem(problem);
    if (problems.some(({ severity }) => severity === 'error')) exitCode = EXIT.refused;
    else print(`${file}: valid, ${counted(resources.length, 'resource')}`);
  }
  return exitCode;
}

// The commands that look at the host and change nothing.
import { providers } from '../../providers/index.ts';
import { exportCatalog } from '../catalog/export.ts';
import { canonicalType } from '../catalog/reference.ts';
import { Failure } from '../common/problem.ts';
import { didYouMean } from '../common/suggest.ts';
import { SecretFiles } from '../engine/secret-files.ts';
import type { ProviderCommand } from '../provider/contract.ts';
import { print, printable } from '../report/stdio.ts';
import { EXIT } from './exit-codes.ts';
import type { CatalogFlags, HostFlags } from './flags.ts';
import { terminalReporter, withMachine } from './machine.ts';
import { emptySurvey, prepare } from './prepare.ts';

export function describeResources(
  typeName: string,
  name: string | undefined,
  flags: HostFlags & CatalogFlags,
): Promise<number> {
  const describable = providers.filter((provider) => provider.describe);
  const provider = describable.find(({ type }) => type === canonicalType(typeName));
  if (!provider) {
    const types = describable.map(({ type }) => type.toLowerCase());
    throw new Failure(`the state of '${typeName}' cannot be read from the host`, {
      hint: didYouMean(typeName, types) ?? `these can: ${types.join(', ')}`,
    });
  }
  return withMachine(flags, terminalReporter(), {}, async ({ host, directory }) => {
    const secretFiles = new SecretFiles(directory);
    const isSecret = (path: string): boolean => secretFiles.hasUnderAnyName(path, host);
    const described = (await provider.describe?.(name, { ...emptySurvey(host, flags), isSecret })) ?? [];
    const place = { locate: () => ({ file: '' }) };
    const resources = described.map((each) => ({ ...each, type: provider.type, sensitive: [], place }));
    print(JSON.stringify(exportCatalog({ file: '', resources, edges: [] }), undefined, 2));
    return EXIT.ok;
  });
}

export function runProviderCommand(
  command: ProviderCommand,
  names: string[],
  flags: HostFlags & CatalogFlags & { json?: boolean; catalog?: string },
): Promise<number> {
  const reporter = terminalReporter();
  return withMachine(flags, reporter, {}, ({ host }) => {
    const catalog =
      flags.catalog === undefined ? undefined : prepare(flags.catalog, flags, reporter, host)?.graph.catalog;
    if (flags.catalog !== undefined && !catalog) return EXIT.refused;
    const survey = emptySurvey(host, flags);
    const { data, lines, failed } = command.run(
      names,
      { ...survey, catalog: catalog ?? survey.catalog },
      catalog !== undefined,
    );
    print(flags.json ? JSON.stringify(data, undefined, 2) : lines.map(printable).join('\n'));
    return failed ? EXIT.failed : EXIT.ok;
  });
}

import { exportCatalog } from '../../catalog/export.ts';
import { Failure } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { canonicalType } from '../../common/type-names.ts';
import { withEnvironment } from '../../engine/environment.ts';
import { contextWithoutCatalog } from '../../engine/prepare.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { type CatalogFlags, catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';

export async function describeResources(
  typeName: string,
  name: string | undefined,
  flags: HostFlags & CatalogFlags,
): Promise<number> {
  const options = await catalogOptionsFrom(flags);
  const describable = options.providers.all().filter(({ describe }) => describe);
  const provider = describable.find(({ type }) => type === canonicalType(typeName));
  if (!provider) {
    const types = describable.map(({ type }) => type.toLowerCase());
    throw new Failure(`the state of '${typeName}' cannot be read from the host`, {
      hint: didYouMean(typeName, types) ?? `these can: ${types.join(', ')}`,
    });
  }
  return withEnvironment(environmentFrom(flags), terminalReporter(), async ({ host, directory }) => {
    const secretFiles = new SecretFiles(directory);
    const isSecret = (path: string, text?: string): boolean => secretFiles.hasUnderAnyName(path, host, text);
    const context = { ...contextWithoutCatalog(host, options), isSecret };
    const described = (await provider.describe?.(name, context)) ?? [];
    const place = { locate: () => ({ file: '' }) };
    const resources = described.map((each) => ({ ...each, type: provider.type, sensitive: [], place }));
    print(JSON.stringify(exportCatalog({ file: '', resources, edges: [] }), undefined, 2));
    return EXIT.ok;
  });
}

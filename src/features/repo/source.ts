import type { CatalogSource } from '../../engine/catalog-source.ts';
import type { Repository } from './index.ts';

/** `sourceAt` gives the source that would read `file` without `--repo`. */
export function repositorySource(
  repository: Repository,
  sourceAt: (file: string, top: string) => CatalogSource,
  noop: boolean,
): CatalogSource {
  let inner: CatalogSource | undefined;
  return {
    file: repository.file,
    prepare(environment, reporter) {
      const loader = (file: string, top: string): ReturnType<CatalogSource['prepare']> => {
        inner = sourceAt(file, top);
        return inner.prepare(environment, reporter);
      };
      return repository.load(loader, { noop, stop: environment.stop }, reporter);
    },
    accept: async (...args) => inner?.accept?.(...args),
    conclude: (...args) => inner?.conclude?.(...args) ?? {},
    publish: async (...args) => inner?.publish?.(...args),
  };
}

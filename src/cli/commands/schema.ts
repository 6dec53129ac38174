import { catalogSchema } from '../../catalog/schema/json-schema.ts';
import { referencePage } from '../../catalog/schema/reference-page.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { type CatalogFlags, catalogOptionsFrom } from '../flags.ts';

export async function schema(flags: CatalogFlags & { markdown?: boolean }): Promise<number> {
  const providers = (await catalogOptionsFrom(flags)).providers.all();
  print(flags.markdown ? referencePage(providers) : JSON.stringify(catalogSchema(providers), undefined, 2));
  return EXIT.ok;
}

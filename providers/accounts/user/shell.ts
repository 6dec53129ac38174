import { type Account, NotReady, type ReadContext } from '../../../src/sdk/index.ts';
import { CLOSING_SHELL } from '../keys/verdict/account.ts';
import type { Params } from './schema.ts';

/** Why the account cannot get its new shell yet. Puppet asks even of a nologin shell that it exists. */
export function lackOfShell(
  { shell }: Params,
  account: Account | undefined,
  { host, catalog }: ReadContext,
): NotReady | undefined {
  if (!shell || shell === account?.shell || (CLOSING_SHELL.test(shell) && !catalog.fromPuppet)) return undefined;
  if (host.which(shell, ['/'])) return undefined;
  return new NotReady(`the shell ${shell} does not exist or is not executable`, {
    hint: 'check its path, or declare its package',
  });
}

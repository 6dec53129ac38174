// Where a declared key goes.
import { type Account, Failure, normalizePath, type ReadContext } from '../../../../src/sdk/index.ts';
import { keyFileLists, sshdLocations } from '../sshd/locations.ts';
import { readersOf } from '../sshd/readers.ts';

export function destinationOf(target: string | undefined, account: Account, context: ReadContext): string {
  return (
    target ??
    context.host.cached(`key destination of ${account.name}`, () => {
      const usual = normalizePath(`${account.home}/.ssh/authorized_keys`);
      const candidates = sshdLocations(account, context).filter(({ wildcard }) => !wildcard);
      const unconditional = candidates.filter(({ conditional }) => !conditional);
      const daemons = keyFileLists(account, context).filter(([first]) => first && !first.conditional);
      const common = unconditional.filter(({ path }) => daemons.every((list) => list.some((it) => it.path === path)));
      // A file that every daemon and connection uses is better than one that only some do.
      for (const group of [common, unconditional, candidates]) {
        const chosen =
          group.find(({ path }) => path === usual) ??
          group.find(
            ({ path, personal }) => personal || readersOf([path], context).every(({ name }) => name === account.name),
          );
        if (chosen) return chosen.path;
      }
      throw new Failure(`sshd reads no key file for ${account.name} alone, so there is nowhere to put the key`, {
        hint: "give it a 'target', or add a path with %u to AuthorizedKeysFile",
      });
    })
  );
}

// Which package manager a resource goes to.
import { Failure, type ReadContext } from '../../src/sdk/index.ts';
import { apt } from './apt.ts';
import type { Backend } from './backend.ts';
import { dnf } from './dnf.ts';
import { usesDpkg } from './dpkg.ts';
import { type Params, RPM_PROVIDERS } from './schema.ts';

/** Either family can have the other's tools installed, so the distribution decides where it is known. */
function ownBackend(context: ReadContext): Backend {
  const { family } = context.host.distribution;
  if (family === 'RedHat' || family === 'Suse') return dnf;
  if (usesDpkg(context)) return apt;
  if (context.host.which('rpm')) return dnf;
  throw new Failure('this host uses neither dpkg nor rpm, and no other package manager is supported');
}

export function backendOf({ provider }: Params, context: ReadContext): Backend {
  if (provider !== undefined) return RPM_PROVIDERS.includes(provider) ? dnf : apt;
  return context.catalog.once(ownBackend, () => ownBackend(context));
}

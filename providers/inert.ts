import type { Plan, Provider } from '../src/sdk/index.ts';
import { allIgnored, text } from '../src/sdk/parameters.ts';

/** A type that changes nothing on the host. */
function inert(type: string, summary: string, parameters: string[]): Provider {
  return {
    type,
    summary,
    parameters: { name: text('Its name; by default the title.'), ...allIgnored(parameters) },
    *plan(): Plan {},
  };
}

export const anchor: Provider = {
  ...inert('Anchor', 'A fixed point to order other resources by. It passes refreshes on.', []),

  *refresh(): Plan {},
};

export const filebucket = inert('Filebucket', "Accepted so that catalogs load. Backups go to the agent's own store.", [
  'path',
  'server',
  'port',
]);

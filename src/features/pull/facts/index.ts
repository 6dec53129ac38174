// The facts that a node sends. A missing one makes a wrong catalog and no error, so none goes missing in silence.
import { version } from '../../../../package.json';
import { Failure } from '../../../common/problem.ts';
import { puppetRelease } from '../../../facts/puppet-release.ts';
import { type FactGroup, listingOrNone } from '../../../facts/system-files.ts';
import type { Settings } from '../settings/index.ts';
import type { Gathering } from './external.ts';
import { type Facter, facterFacts, startFacter } from './facter.ts';
import { ownFacts } from './own.ts';

export interface FactOptions {
  /** False: the agent's own facts, even if Facter is installed. */
  facter?: boolean;
  allowMissingFacts?: boolean;
}

/** The work on facts that needs no plug-ins, and so is done while they are synced. It serves one gathering. */
export interface HeadStart {
  facter?: Facter;
  groups?: FactGroup[];
}

interface Occasion extends FactOptions, Omit<Gathering, 'missing'> {
  environment: string;
  /** More flags for Puppet's library. */
  forRuby: string[];
  headStart?: HeadStart;
}

/** The facts to send, as JSON text, in which Ruby's numbers keep their spelling. */
export async function gatherFacts({ plugins, identity, catalog, run }: Settings, occasion: Occasion): Promise<string> {
  const { stop, warn, facter = true, allowMissingFacts, environment } = occasion;
  const missing = ({ message, details }: Failure): void => {
    const hint = [details.hint, '--allow-missing-facts goes on without them, and may get a wrong catalog'];
    if (!allowMissingFacts) throw new Failure(message, { hint: hint.filter(Boolean).join('; ') });
    warn(message);
  };
  const gathering = { stop, warn, missing };
  const { version: puppet, implementation } = puppetRelease();
  const added = {
    ...(implementation && { implementation }),
    clientcert: identity.certname,
    clientnoop: run.noop,
    catalog_agent_version: version,
    ...(catalog.isEnvironmentSet && { agent_specified_environment: catalog.environment }),
  };
  const { libdir, legacyFacts: legacy } = plugins;
  const external = plugins.facts.directory;
  const rubyFactsIn = (directory: string): string[] => listingOrNone(directory).filter((name) => name.endsWith('.rb'));
  const factpath = [...new Set([...plugins.factPath, `${libdir}/facter`])].filter(
    (directory) => rubyFactsIn(directory).length > 0,
  );
  const started = occasion.headStart?.facter ?? (facter ? startFacter(stop) : undefined);
  if (started) {
    const request = { factpath, libdir, external, legacy, added, environment, version: puppet };
    return facterFacts(
      started,
      {
        ...request,
        ruby_facts: factpath.length > 0,
        known_settings: plugins.forStdlib,
        settings: [...occasion.forRuby, run.noop ? '--noop' : '--no-noop'],
      },
      gathering,
    );
  }
  if (factpath.length > 0) {
    const why = facter ? 'this host has no Facter to run' : 'cannot be run with --no-facter';
    missing(
      new Failure(`modules bring Ruby facts that ${why}: ${factpath.flatMap(rubyFactsIn).join(', ')}`, {
        hint: facter ? 'install facter' : undefined,
      }),
    );
  }
  return ownFacts({ externalDirectory: external, legacy, added, groups: occasion.headStart?.groups }, gathering);
}

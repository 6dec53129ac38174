// What `agent pull` does in place of a run, for the flags of `puppet agent` that ask for it.
import { spawn } from 'node:child_process';
import { createHash, getHashes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { Failure } from '../../common/problem.ts';
import { type IdentitySettings, readPem } from '../../features/pull/identity/ssldir.ts';
import { pemBlocks } from '../../features/pull/pem.ts';
import { switchPuppet, whyPuppetIsDisabled } from '../../features/pull/puppet-state.ts';
import { SettingValues } from '../../features/pull/settings/values.ts';
import { EXIT } from '../../report/exit-codes.ts';
import type { Reporter } from '../../report/reporter.ts';
import { print } from '../../report/stdio.ts';
import { whyDisabled } from '../../store/disable.ts';
import { type HostFlags, stateDirectoryFrom } from '../flags.ts';
import type { PuppetFlags } from '../puppet-flags.ts';
import { type ServerFlags, settingFlags } from '../server-flags.ts';

/** It reads one setting only, so that a mistake in another cannot keep anyone from stopping the runs. */
export function setPuppetDisabled(flags: PuppetFlags & ServerFlags & HostFlags, reporter: Reporter): number {
  const file = new SettingValues(settingFlags(flags)).path('agent_disabled_lockfile');
  const say = (message: string): void => reporter.emit({ kind: 'note', isImportant: true, message });
  if (flags.disable === undefined) {
    switchPuppet(file, undefined);
    say('Puppet is enabled');
    const own = whyDisabled(stateDirectoryFrom(flags));
    if (own) reporter.warn(`runs stay disabled until 'agent enable': ${own.reason}`);
  } else {
    // As in Puppet, the first message stands.
    const earlier = whyPuppetIsDisabled(file);
    const message = flags.disable === true ? 'reason not specified' : flags.disable;
    if (earlier === undefined || !existsSync(file)) switchPuppet(file, message);
    say(`Puppet is disabled: ${earlier ?? message}`);
  }
  return EXIT.ok;
}

export function printFingerprint({ certificateFile, requestFile }: IdentitySettings, digest = 'SHA256'): number {
  if (!getHashes().includes(digest.toLowerCase())) throw new Failure(`there is no digest '${digest}'`);
  const [block] = pemBlocks(readPem(certificateFile) ?? readPem(requestFile) ?? '', 'CERTIFICATE(?: REQUEST)?');
  if (!block) throw new Failure(`there is no certificate in ${certificateFile}, and no request in ${requestFile}`);
  const der = Buffer.from(block.replace(/-----[^-]+-----/g, ''), 'base64');
  const pairs = createHash(digest).update(der).digest('hex').match(/../g) ?? [];
  print(`(${digest}) ${pairs.join(':')}`.toUpperCase());
  return EXIT.ok;
}

/** Starts the same command again, in a session of its own. */
export async function runInBackground({ onetime, logdest }: PuppetFlags & { logdest?: string[] }): Promise<number> {
  if (!onetime)
    throw new Failure('--daemonize needs --onetime, since the agent is no daemon', {
      hint: 'catalog-agent-pull.timer repeats its runs',
    });
  const argv = [...process.argv.slice(1), '--no-daemonize', ...(logdest ? [] : ['--logdest', 'syslog'])];
  await once(spawn(process.execPath, [...process.execArgv, ...argv], { detached: true, stdio: 'ignore' }), 'spawn');
  return EXIT.ok;
}

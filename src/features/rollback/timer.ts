// What takes an unconfirmed run back: systemd's timer and a unit at boot, or else a detached process.
import { spawn } from 'node:child_process';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure } from '../../common/problem.ts';
import { runChecked, runCommand } from '../../host/commands/command.ts';
import { makeDirectory, readOwnFile, syncOwnDirectory, writeOwnFile } from '../../host/files/own-files.ts';
import { isRoot, ownNode } from '../../host/own-process.ts';

/** The hidden command that waits until the time is up. */
export const WAIT_COMMAND = 'await-confirmation';
/** Where the build puts the command, beside the bundles. */
const AGENT_SCRIPT = './agent.js';
const LONGEST_BOOT_SECONDS = 120;

const never = (): AbortSignal => new AbortController().signal;

function hasSystemd(): boolean {
  return isRoot() && existsSync('/run/systemd/system') && readOwnFile('/proc/1/comm') === 'systemd\n';
}

function unitsOf(id: string): Record<'name' | 'service' | 'link' | 'timer', string> {
  const name = `catalog-agent-confirm-${id}`;
  return {
    name,
    service: `/etc/systemd/system/${name}.service`,
    link: `/etc/systemd/system/sysinit.target.wants/${name}.service`,
    timer: `/run/systemd/system/${name}.timer`,
  };
}

function quoted(word: string): string {
  if (word.includes('\n')) throw new Failure('a unit cannot name a path that holds a newline');
  return `"${word.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`;
}

/** It has no default dependencies, so that it starts even if the run has broken the boot. */
function serviceText(argv: string[]): string {
  const paths = argv.filter((word) => word.startsWith('/'));
  return `[Unit]
Description=Take back a run of catalog-agent unless it is confirmed
DefaultDependencies=no
IgnoreOnIsolate=yes
RequiresMountsFor=${paths.map(quoted).join(' ')}
After=systemd-remount-fs.service
Conflicts=shutdown.target
Before=shutdown.target

[Service]
ExecStart=:${argv.map(quoted).join(' ')}
SyslogIdentifier=catalog-agent
Restart=on-abnormal
RestartSec=5s
KillMode=process
`;
}

function timerText(seconds: number): string {
  return `[Unit]
Description=Time to confirm a run of catalog-agent
DefaultDependencies=no
IgnoreOnIsolate=yes

[Timer]
OnActiveSec=${Math.ceil(seconds)}s
AccuracySec=1s
RemainAfterElapse=no
`;
}

/** The time counts from the run's end, so what the timer starts waits for the rest of it. */
export async function setTimer(id: string, seconds: number, stateDirectory: string): Promise<void> {
  const [, ...flags] = ownNode();
  const args = [...flags, require.resolve(AGENT_SCRIPT), WAIT_COMMAND, id, '--state-dir', stateDirectory];
  if (!hasSystemd()) {
    const child = spawn(process.execPath, args, { cwd: '/', stdio: 'ignore', detached: true });
    child.unref();
    return new Promise((resolve, reject) => child.once('spawn', resolve).once('error', reject));
  }
  const { name, service, link, timer } = unitsOf(id);
  writeOwnFile(service, serviceText([process.execPath, ...args]), { mode: 0o644, durable: true });
  makeDirectory(dirname(link));
  rmSync(link, { force: true });
  symlinkSync(service, link);
  syncOwnDirectory(dirname(link));
  writeOwnFile(timer, timerText(seconds), { mode: 0o644 });
  await runChecked({ argv: ['systemctl', 'start', `${name}.timer`] }, never());
}

/** What waits ends by itself once the run is settled. */
export async function clearTimer(id: string): Promise<void> {
  if (!hasSystemd()) return;
  const { name, service, link, timer } = unitsOf(id);
  if (existsSync(timer)) await runCommand({ argv: ['systemctl', 'stop', `${name}.timer`] }, never());
  for (const file of [timer, link, service]) rmSync(file, { force: true });
}

/** An undo restarts services, which it cannot while they are being started. A boot that sticks is not waited out. */
export async function awaitBoot(): Promise<void> {
  if (!hasSystemd()) return;
  const argv = ['systemctl', 'is-system-running', '--wait'];
  await runCommand({ argv, timeoutSeconds: LONGEST_BOOT_SECONDS }, never()).catch(() => undefined);
}

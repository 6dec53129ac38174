import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { WAIT_COMMAND } from '../features/rollback/timer.ts';
import { STDERR, STDOUT, writeOut } from '../report/stdio.ts';
import { applyCommand } from './commands/apply.ts';
import { compile } from './commands/compile.ts';
import { awaitConfirmationCommand, confirm } from './commands/confirm.ts';
import { diff } from './commands/diff.ts';
import { setDisabled } from './commands/disable.ts';
import { facts } from './commands/facts.ts';
import { graph } from './commands/graph.ts';
import { history } from './commands/history.ts';
import { runProviderCommand } from './commands/provider-command.ts';
import { pullCommand } from './commands/pull.ts';
import { describeResources } from './commands/resource.ts';
import { restoreCommand } from './commands/restore.ts';
import { schema } from './commands/schema.ts';
import { status } from './commands/status.ts';
import { undoCommand } from './commands/undo.ts';
import { validateFiles } from './commands/validate.ts';
import { watch } from './commands/watch.ts';
import {
  duration,
  positiveDuration,
  positiveInteger,
  withCatalogFlags,
  withFactsFlag,
  withHostFlags,
  withPluginFlag,
  withProbeFlag,
  withRubyTimeoutFlag,
  withSkipFlag,
  withStateFlag,
} from './flags.ts';
import { withManifestFlags } from './manifest-flags.ts';
import { providerCommands } from './providers.ts';
import { withLogFlags, withPuppetFlags } from './puppet-flags.ts';
import { dropRepoVariables, withRepoFlags } from './repo-flags.ts';
import {
  withAskFlag,
  withDryRunFlag,
  withExitCodeFlag,
  withLockFlag,
  withOutputFlags,
  withRunFlags,
} from './run-flags.ts';
import { withServerFlags } from './server-flags.ts';

const EXAMPLES = `
Examples:
  agent apply catalog.json --noop          show what would change
  agent apply catalog.json                 change it
  agent apply site.yaml --var stage=prod   apply a written catalog
  agent apply site.pp                      apply manifests, as 'puppet apply' does
  agent pull --server puppet               fetch this node's catalog, and apply it
  agent validate site.yaml                 check one, without root
  agent diff old.yaml site.yaml            show how two catalogs differ
  agent watch site.yaml                    apply it, and repair drift as it happens
  agent apply site.yaml --confirm 2m       take it back unless 'agent confirm' follows
  agent undo                               take back the last run that changed something
  agent restore /etc/fstab                 put back one file
`;

const APPLY_EXAMPLES = `
Exit codes:
  0 nothing failed; 1 nothing applied (usage, bad catalog, lock held); 4 something failed.
  With --detailed-exitcodes, 2 is added if something changed, or with --noop would change.

Examples:
  agent apply catalog.json --noop --show-diff
  agent apply catalog.json --tags ssh --modulepath /etc/puppet/modules
  curl -fsS "$CATALOG_URL" | agent apply - --quiet
`;

const PULL_EXAMPLES = `
It reads puppet.conf, and flags beat that. The exit codes are those of apply. A run that had to
use the cached catalog counts as failed. Each setting is a flag too, as for 'puppet agent':
--summarize, --evaltrace, --no-report, --masterport PORT, --splaylimit DURATION and so on.

Examples:
  agent pull --noop
  agent pull --server puppet.example.com --ca-fingerprint "$SHA256" --waitforcert 60
  agent pull --environment staging --set usecacheonfailure=false
`;

const WATCH_NOTES = `
SIGHUP loads the catalog again and applies all of it. SIGTERM finishes the step in hand and exits 0.
It always waits for the lock, so --wait-for-lock has no effect, and nor has --detailed-exitcodes.
`;

/** `exit` receives each command's exit code. `wanted` is the first argument. */
export function buildProgram(exit: (code: number) => never, wanted: string | undefined): Command {
  const program = new Command('agent')
    .description('Brings this Linux host to the state that a catalog declares.')
    .configureOutput({ writeOut: (text) => writeOut(STDOUT, text), writeErr: (text) => writeOut(STDERR, text) })
    .exitOverride(({ exitCode }) => exit(exitCode))
    .version(version)
    .enablePositionalOptions()
    .hook('preAction', dropRepoVariables)
    .showHelpAfterError('(--help shows the usage)')
    .addHelpText('after', EXAMPLES);
  const exiting =
    <Arguments extends unknown[]>(action: (...args: Arguments) => number | Promise<number>) =>
    async (...args: Arguments): Promise<void> =>
      exit(await action(...args));
  const command = (usage: string, summary: string, ...groups: ((command: Command) => Command)[]): Command =>
    groups.reduce((built, add) => add(built), program.command(usage).description(summary));

  command(
    'apply [catalog]',
    "apply a compiled or written catalog, or manifests; '-' reads a catalog from stdin",
    withCatalogFlags,
    withRepoFlags,
    withManifestFlags,
    withHostFlags,
    withStateFlag,
    withRunFlags,
    withAskFlag,
    withLogFlags,
  )
    .option('--summarize', "for manifests: print the run's totals as Puppet does")
    .option('--evaltrace', "for manifests: print each resource's turn, with its time")
    .option('-e, --execute <code>', "apply this manifest's code, in place of a file")
    .option('-t, --test', 'as in Puppet: detailed exit codes and diffs')
    .option('--no-noop', 'for manifests: make changes, even if puppet.conf says noop')
    .addHelpText('after', APPLY_EXAMPLES)
    .action(exiting(applyCommand));
  // The two commands whose start-up matters.
  if (wanted === 'apply') return program;
  command(
    'pull',
    "fetch this node's catalog from a Puppet server, apply it, and report",
    withServerFlags,
    withPluginFlag,
    withRubyTimeoutFlag,
    withSkipFlag,
    withHostFlags,
    withStateFlag,
    withRunFlags,
    withAskFlag,
    withPuppetFlags,
  )
    .option('--no-noop', 'make changes, even if puppet.conf says noop')
    .option(
      '-w, --waitforcert <seconds>',
      'ask this often until the certificate is signed (default: 0, ask once)',
      duration,
    )
    .option('--trust-first-ca', 'on a node that has no CA, trust whichever the server sends')
    .option(
      '--splay [duration]',
      'first wait for a part of this time, or of splaylimit, that is fixed for the node',
      duration,
    )
    .option('--use-cached-catalog', 'apply the cached catalog, if there is one')
    .option('--no-use-cached-catalog', 'ask for a new catalog, whatever puppet.conf says')
    .option('--usecacheonfailure', 'apply the cached catalog if no new one can be had (default)')
    .option('--no-usecacheonfailure', 'apply nothing in that case')
    .option('--no-ruby', "refuse the types, providers and functions that need Puppet's library")
    .option('-t, --test', 'as in Puppet: detailed exit codes, diffs, and no cached catalog after a failure')
    .option('--ruby', "let Puppet's library supply what the agent lacks (default)")
    .option('--no-splay', 'start at once (default)')
    .addHelpText('after', PULL_EXAMPLES)
    .action(exiting(pullCommand));
  if (wanted === 'pull') return program;

  command(
    'watch <catalog>',
    'apply a catalog, and then repair drift as it happens',
    withCatalogFlags,
    withRepoFlags,
    withManifestFlags,
    withHostFlags,
    withStateFlag,
    withRunFlags,
  )
    .addOption(
      new Option('--interval <duration>', 'how often to apply the whole catalog')
        .argParser(positiveDuration)
        .default(1800, '30m'),
    )
    .addHelpText('after', WATCH_NOTES)
    .action(exiting(watch));
  command('facts [names...]', "print the facts that 'pull' would send", withServerFlags)
    .option('--written', 'print instead those that a written catalog sees, as --facts takes them')
    .action(exiting(facts));
  command(
    'validate <files...>',
    'check catalogs without applying them',
    withCatalogFlags,
    withManifestFlags,
    withFactsFlag,
  ).action(exiting(validateFiles));
  command(
    'compile <file>',
    'print the flat catalog that a written one, or a manifest, comes to',
    withCatalogFlags,
    withManifestFlags,
    withFactsFlag,
  )
    .option('--explain <name>', "print instead where a variable's value comes from, and what it beats")
    .option('--show-secrets', 'print secrets too, which a catalog that is to be applied needs')
    .action(exiting(compile));
  command(
    'diff <old> <new>',
    'compare two catalogs by resource, with no host',
    withCatalogFlags,
    withManifestFlags,
    withFactsFlag,
  )
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'markdown', 'json']).default('text'))
    .option('--detailed-exitcodes', 'exit 2 if they differ')
    .action(exiting(diff));
  command('schema', 'print the JSON Schema of written catalogs, for editors', withPluginFlag)
    .option('--markdown', 'print the type reference instead')
    .action(exiting(schema));
  command(
    'graph <catalog>',
    'print the order of a run, and why each edge exists',
    withCatalogFlags,
    withManifestFlags,
    withFactsFlag,
    withHostFlags,
  )
    .addOption(new Option('--format <format>', 'the graph language').choices(['dot', 'mermaid']).default('dot'))
    .action(exiting(graph));
  command(
    'resource <types> [names...]',
    "print the host's present state as a catalog; several types are joined by commas",
    withPluginFlag,
    withHostFlags,
  )
    .addOption(new Option('--format <format>', "the catalog's language").choices(['json', 'yaml']).default('json'))
    .addOption(new Option('-y, --yaml', 'the same as --format yaml').implies({ format: 'yaml' }))
    .addOption(new Option('--to-yaml').implies({ format: 'yaml' }).hideHelp())
    .action(exiting(describeResources));

  for (const own of providerCommands()) {
    command(own.usage, own.summary, withCatalogFlags, withFactsFlag, withHostFlags)
      .option('--catalog <file>', 'compare with what this catalog declares')
      .option('--json', 'print JSON')
      .action(exiting((names, flags) => runProviderCommand(own, names, flags)));
  }

  command('status', 'show the last run and what is owed; exit 1 unless it succeeded', withStateFlag)
    .option('--max-age <duration>', 'also exit 1 if the last run is older: seconds, or 30m, 2h, 1d', duration)
    .option('--json', 'print JSON')
    .action(exiting(status));
  command('history', 'list the runs that changed something, newest first', withStateFlag)
    .argument('[run]', 'show all the changes of this one', positiveInteger)
    .option('--json', 'print JSON')
    .action(exiting(history));
  command(
    'undo',
    'take a run back, and disable runs',
    withStateFlag,
    withProbeFlag,
    withLockFlag,
    withDryRunFlag,
    withAskFlag,
    withExitCodeFlag,
    withOutputFlags,
  )
    .argument('[run]', "its number in 'agent history'; by default the latest", positiveInteger)
    .option('--downgrade', 'also put back the earlier versions of packages that the run upgraded')
    .action(exiting(undoCommand));
  command('confirm', 'keep the run that was made with --confirm', withStateFlag).action(exiting(confirm));
  withStateFlag(program.command(`${WAIT_COMMAND} <id>`, { hidden: true })).action(exiting(awaitConfirmationCommand));
  command('restore [path]', 'put back a file that a run overwrote or removed', withStateFlag, withLockFlag)
    .option('--list', 'list the kept versions, of every file if no path is given')
    .option('--version <number>', 'the version to put back; 1, the default, is the newest', positiveInteger)
    .option('--to <file>', 'write the copy here instead')
    .option('--no-backup', 'keep no copy of what it replaces')
    .action(exiting(restoreCommand));
  command(
    'disable [reason]',
    "stop 'apply', 'pull' and 'watch' from changing anything until 'enable'",
    withStateFlag,
  ).action(exiting((reason, flags) => setDisabled(reason ?? 'no reason given', flags)));
  command('enable', 'allow runs again, and catalogs that were taken back', withStateFlag).action(
    exiting((flags) => setDisabled(undefined, flags)),
  );
  return program;
}

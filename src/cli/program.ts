import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { MIB } from '../common/bytes.ts';
import { DEFAULT_BACKUP_LIMITS } from '../store/backups.ts';
import { apply } from './commands/apply.ts';
import { compile } from './commands/compile.ts';
import { setDisabled } from './commands/disable.ts';
import { graph } from './commands/graph.ts';
import { runProviderCommand } from './commands/provider-command.ts';
import { describeResources } from './commands/resource.ts';
import { restore } from './commands/restore.ts';
import { schema } from './commands/schema.ts';
import { status } from './commands/status.ts';
import { validateFiles } from './commands/validate.ts';
import {
  commaList,
  duration,
  positiveInteger,
  repeated,
  withCatalogFlags,
  withHostFlags,
  withPluginFlag,
  withStateFlag,
} from './flags.ts';
import { PROVIDER_COMMANDS } from './providers.ts';

const EXAMPLES = `
Examples:
  agent apply catalog.json --noop          show what would change
  agent apply catalog.json                 change it
  agent apply site.yaml --var stage=prod   apply a written catalog
  agent validate site.yaml                 check one, without root
  agent restore /etc/fstab                 undo the last change to a file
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

/** `exit` receives each command's exit code. `wanted` is the first argument. */
export function buildProgram(exit: (code: number) => void, wanted: string | undefined): Command {
  const program = new Command('agent')
    .description('Brings this Linux host to the state that a catalog declares.')
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('(--help shows the usage)')
    .addHelpText('after', EXAMPLES);
  const exiting =
    <Arguments extends unknown[]>(action: (...args: Arguments) => number | Promise<number>) =>
    async (...args: Arguments): Promise<void> =>
      exit(await action(...args));
  const command = (usage: string, summary: string, ...groups: ((command: Command) => Command)[]): Command =>
    groups.reduce((built, add) => add(built), program.command(usage).description(summary));
  const waitForLock = (): Option =>
    new Option('--wait-for-lock <seconds>', 'wait this long for a run in progress').argParser(duration);
  const { versions, fileBytes, totalBytes } = DEFAULT_BACKUP_LIMITS;

  command(
    'apply <catalog>',
    "apply a compiled or written catalog; '-' reads stdin",
    withCatalogFlags,
    withHostFlags,
    withStateFlag,
  )
    .option('-n, --noop', 'show what would change, and change nothing')
    .option('--detailed-exitcodes', 'exit 2 on changes, 4 on failures, 6 on both')
    .option('--tags <tags>', 'apply only resources with one of these tags', commaList)
    .option('--skip-tags <tags>', 'leave out resources with one of these tags', commaList)
    .option('--ignoreschedules', 'apply resources whether or not their schedule says so')
    .option('--show-diff', 'show how files change (default on a terminal)')
    .option('--no-show-diff', 'never show diffs')
    .option('--color', 'colour the output on a terminal (default)')
    .option('--no-color', 'never colour the output')
    .option('-q, --quiet', 'print nothing unless something changes or fails')
    .option('-v, --verbose', 'also print what was left alone, and why')
    .addOption(new Option('--log-format <format>', 'how to print events').choices(['text', 'json']).default('text'))
    .addOption(waitForLock())
    .option('--report <file>', 'also write the JSON report here')
    .option('--summary <file>', 'also write last_run_summary.yaml here, readable by all')
    .option('--prometheus <file>', "write metrics for node_exporter's textfile collector")
    .option('--backup-versions <count>', 'versions to keep of each file', positiveInteger, versions)
    .option('--backup-file-mib <size>', 'largest file to keep', positiveInteger, fileBytes / MIB)
    .option('--backup-total-mib <size>', 'size of the whole backup store', positiveInteger, totalBytes / MIB)
    .addHelpText('after', APPLY_EXAMPLES)
    .action(exiting(apply));
  // The one command whose start-up matters.
  if (wanted === 'apply') return program;

  command('validate <files...>', 'check catalogs without applying them', withCatalogFlags).action(
    exiting(validateFiles),
  );
  command('compile <file>', 'print the flat catalog that a written one expands to', withCatalogFlags).action(
    exiting(compile),
  );
  command('schema', 'print the JSON Schema of written catalogs, for editors', withPluginFlag)
    .option('--markdown', 'print the type reference instead')
    .action(exiting(schema));
  command('graph <catalog>', 'print the order of a run, and why each edge exists', withCatalogFlags, withHostFlags)
    .addOption(new Option('--format <format>', 'the graph language').choices(['dot', 'mermaid']).default('dot'))
    .action(exiting(graph));
  command('resource <type> [name]', "print the host's present state as a catalog", withPluginFlag, withHostFlags)
    // Accepted so that one set of flags serves every command.
    .addOption(new Option('--modulepath <dirs>').argParser(repeated).hideHelp())
    .action(exiting(describeResources));

  for (const own of PROVIDER_COMMANDS) {
    command(own.usage, own.summary, withCatalogFlags, withHostFlags)
      .option('--catalog <file>', 'compare with what this catalog declares')
      .option('--json', 'print JSON')
      .action(exiting((names, flags) => runProviderCommand(own, names, flags)));
  }

  command('status', 'show the last run and what is owed; exit 1 unless it succeeded', withStateFlag)
    .option('--max-age <duration>', 'also exit 1 if the last run is older: seconds, or 30m, 2h, 1d', duration)
    .option('--json', 'print JSON')
    .action(exiting(status));
  command('restore [path]', 'put back a file that a run overwrote or removed', withStateFlag)
    .option('--list', 'list the kept versions, of every file if no path is given')
    .option('--version <number>', 'the version to put back; 1, the default, is the newest', positiveInteger)
    .option('--to <file>', 'write the copy here instead')
    .addOption(waitForLock())
    .action(exiting(restore));
  command('disable [reason]', "stop 'apply' from changing anything until 'enable'", withStateFlag).action(
    exiting((reason, flags) => setDisabled(reason ?? 'no reason given', flags)),
  );
  command('enable', 'allow runs again', withStateFlag).action(exiting((flags) => setDisabled(undefined, flags)));
  return program;
}

// Writes a .deb and an .rpm.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { buildDeb } from './deb.mjs';
import { buildRpm } from './rpm.mjs';
import { ARCHITECTURES, chooseRuntime } from './runtime.mjs';
import { requireTools, run } from './tools.mjs';
import { writeTree } from './tree.mjs';

const FORMATS = {
  deb: { build: buildDeb, tools: { 'dpkg-deb': 'dpkg' } },
  rpm: { build: buildRpm, tools: { rpmbuild: 'rpm' } },
};

const matching = (pattern, message) => (value) => {
  if (!pattern.test(value)) throw new InvalidArgumentError(message);
  return value;
};

/** The last commit's, so that building the same source again gives the same package. */
function sourceTime() {
  if (process.env.SOURCE_DATE_EPOCH) return Number(process.env.SOURCE_DATE_EPOCH);
  return existsSync('.git') ? Number(run(['git', 'log', '-1', '--format=%ct'])) : Math.floor(Date.now() / 1000);
}

function build({ arch, format, revision, maintainer, node, systemNode, output, fast }, work) {
  const formats = format ? [format] : Object.keys(FORMATS);
  requireTools(Object.assign({}, ...formats.map((each) => FORMATS[each].tools)));
  const runtime = chooseRuntime({ arch, node, systemNode });
  console.error(runtime.binary ? `Bundling ${runtime.binary}` : "Depending on the distribution's nodejs");
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const time = sourceTime();
  process.env.SOURCE_DATE_EPOCH = String(time);
  const release = {
    version,
    revision,
    arch,
    maintainer,
    date: new Date(time * 1000),
    hasNode: runtime.binary !== undefined,
  };
  writeTree(`${work}/tree`, runtime, release);
  mkdirSync(output, { recursive: true });
  for (const each of formats) {
    cpSync(`${work}/tree`, `${work}/${each}`, { recursive: true, verbatimSymlinks: true });
    console.log(FORMATS[each].build(`${work}/${each}`, release, { output: resolve(output), fast }));
  }
}

program
  .name('npm run package --')
  .addOption(new Option('--arch <name>', 'the processor').choices(Object.keys(ARCHITECTURES)).default(process.arch))
  .addOption(new Option('--format <name>', 'build only this one').choices(Object.keys(FORMATS)))
  .option(
    '--revision <text>',
    'what follows the version; raise it so that hosts upgrade',
    matching(/^\d[a-zA-Z\d.+~]*$/, 'Give a number, such as 2 or 2.site1.'),
    '1',
  )
  .option(
    '--maintainer <contact>',
    'who answers for the package',
    matching(/^[^<>\n]+ <[^<>\s]+@[^<>\s]+>$/, "Give 'Name <address>'."),
    'catalog-agent maintainers <maintainers@example.org>',
  )
  .option('--node <dir>', 'bundle the Node of this unpacked release, and not the one that runs the build')
  .addOption(new Option('--system-node', "bundle no Node, and depend on the distribution's").conflicts('node'))
  .option('--output <dir>', 'where the packages go', 'build')
  .option('--fast', 'compress quickly rather than well')
  .parse();

process.umask(0o022);
const work = mkdtempSync(`${tmpdir()}/catalog-agent-`);
try {
  build(program.opts(), work);
} catch (error) {
  console.error(`Error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(work, { recursive: true, force: true });
}

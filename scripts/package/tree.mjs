// The files that both packages install.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { saveBytecode } from '../bytecode.mjs';
import { readCommands } from './commands.mjs';
import { forBash, forFish, forZsh } from './completions.mjs';
import { manPage } from './man-page.mjs';
import { emulatorFor, stripFor } from './runtime.mjs';
import { filledIn, put, run } from './tools.mjs';

export const PRIVATE = '/usr/lib/catalog-agent';
export const DOCS = '/usr/share/doc/catalog-agent';
const NAMES = ['agent', 'catalog-agent'];

const SYSTEM_NODE = '/usr/bin/node';
// SELinux policies give what is in a directory named bin the label of a program.
const PRIVATE_NODE = `${PRIVATE}/bin/node`;

function addProgram(root, { binary, isBuilders }, arch) {
  const dist = `${root}${PRIVATE}/dist`;
  cpSync('dist', dist, { recursive: true });
  put(`${dist}/agent.js`, readFileSync('dist/agent.js', 'utf8').replace(/^#!.*\n/, ''));
  chmodSync(`${dist}/agent.js`, 0o644);
  if (binary) {
    cpSync(binary, root + PRIVATE_NODE, { dereference: true });
    run([stripFor(arch), '--remove-section=.comment', root + PRIVATE_NODE]);
    saveBytecode(dist, [...emulatorFor(arch), root + PRIVATE_NODE]);
  }
  // V8 tells bytecode of another version, but not of another build of the same one.
  else if (!isBuilders) rmSync(`${dist}/main.bytecode`);
  const launcher = filledIn('packaging/launcher.sh', { node: binary ? PRIVATE_NODE : SYSTEM_NODE });
  put(`${root}/usr/bin/catalog-agent`, launcher, 0o755);
  symlinkSync('catalog-agent', `${root}/usr/bin/agent`);
}

function addUnits(root) {
  for (const name of readdirSync('packaging').filter((each) => /\.(service|timer)$/.test(each))) {
    // An install by npm may have left its own command earlier on the PATH.
    const unit = readFileSync(`packaging/${name}`, 'utf8').replace(
      /^#.*\nExecStart=\/usr\/bin\/env agent/m,
      'ExecStart=/usr/bin/catalog-agent',
    );
    put(`${root}/usr/lib/systemd/system/${name}`, unit.replace('\n\n', '\nDocumentation=man:agent(8)\n\n'));
  }
}

function addHelp(root, release) {
  const program = readCommands();
  const share = `${root}/usr/share`;
  put(`${share}/man/man8/agent.8.gz`, gzipSync(manPage(program, release), { level: 9 }));
  symlinkSync('agent.8.gz', `${share}/man/man8/catalog-agent.8.gz`);
  for (const name of NAMES) {
    put(`${share}/bash-completion/completions/${name}`, forBash(program));
    put(`${share}/fish/vendor_completions.d/${name}.fish`, forFish(program, name));
  }
  put(`${share}/zsh/vendor-completions/_catalog-agent`, forZsh(program));
}

function addDocuments(root, { licence }) {
  for (const name of [
    'README.md',
    'CHANGELOG.md',
    'CONTRIBUTING.md',
    'docs',
    'examples',
    'packaging/catalog-agent.cron',
  ])
    cpSync(name, `${root}${DOCS}/${name}`, { recursive: true });
  const notices = [
    ...(licence
      ? [`The package holds Node.js, as ${PRIVATE_NODE}. This is its licence.`, readFileSync(licence, 'utf8')]
      : []),
    readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8').replace('this directory', `${PRIVATE}/dist`),
  ];
  put(`${root}${DOCS}/THIRD-PARTY-NOTICES.txt`, notices.join('\n\n'));
}

/** `runtime` is what `chooseRuntime` gave. */
export function writeTree(root, runtime, release) {
  addProgram(root, runtime, release.arch);
  addUnits(root);
  addHelp(root, release);
  addDocuments(root, runtime);
  // The checkout's modes depend on the umask that it was made under.
  run(['chmod', '-R', 'u=rwX,go=rX', root]);
}

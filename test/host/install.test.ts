// npm needs the network, which a scratch host lacks, so it installs here into a throwaway prefix. The agent runs there.
import { cpSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { execute, onScratchHost, ROOT, withFiles } from '../support/scratch.ts';

// What npm exports to its scripts would tie the installs to this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|INIT_CWD)/.test(name),
  ),
);

const PROGRAM = `import { apply } from 'catalog-agent';
  import variable from 'catalog-agent/examples/plugins/environment-variable.mjs';
  const catalog = { resources: [{ type: 'environment_variable', title: 'PAGER', parameters: { value: 'less' } }] };
  for (const _ of [1, 2]) console.log((await apply(catalog, { providers: [variable] })).status);`;

const TYPED = `import { apply, defineProvider, type RunReport } from 'catalog-agent';
  const limit = defineProvider({
    type: 'limit',
    summary: 'A limit.',
    properties: { most: { type: 'integer', required: true, doc: 'How many.' } },
    get: ({ name }, host) => ({ most: host.readFile(name) }),
    set: ({ name, most }) => [{ write: name, content: most.toFixed() }],
  });
  const report: RunReport = await apply('site.yaml', { providers: [limit], onEvent: (event) => event.kind });
  // @ts-expect-error
  await apply('site.yaml', { noop: report.status });`;

async function run(cwd, program, ...args) {
  const { status, stdout, stderr } = await execute(program, args, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}

/** A copy of the sources as a clone would have them, and a scratch host on which the checkout is gone. */
function installed(install) {
  return withFiles({ 'prefix/lib/program.mjs': PROGRAM, 'prefix/lib/typed.mts': TYPED }, async (directory) => {
    const source = `${directory}/source`;
    for (const name of readdirSync(ROOT).filter(
      (each) => !/^(node_modules|dist|build|demo|test|\.git|\.cache)$/.test(each),
    )) {
      cpSync(`${ROOT}/${name}`, `${source}/${name}`, { recursive: true });
    }
    await install(source, (what) =>
      run(directory, 'npm', 'install', '--global', '--prefer-offline', '--prefix', `${directory}/prefix`, what),
    );
    const links = [`${ROOT}/test/manual/dead-links.mjs`, 'prefix/lib/node_modules/catalog-agent'];
    expect(await run(directory, process.execPath, ...links)).toBe('');
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', 'none'];
    await run(`${directory}/prefix/lib`, `${ROOT}/node_modules/.bin/tsc`, ...flags, 'typed.mts');
    return onScratchHost(`cp -a ${directory}/prefix/{bin,lib} /usr/local/; cd /; mount -t tmpfs gone "$ROOT"
      ln -sf ${process.execPath} /usr/local/bin/node 2>/dev/null || true
      shipped=/usr/local/lib/node_modules/catalog-agent
      agent apply $shipped/examples/virtual-mounts.yaml --log-format json | jq -r .status | tail -n 1
      install -D $shipped/examples/site.json /etc/catalog-agent/catalog.json; umount /srv/cache
      env -i PATH=/usr/bin:/bin sh -c "$(grep -v '^#' $shipped/packaging/catalog-agent.cron | cut -d' ' -f7-)" >/dev/null; stat -c %U /srv/cache
      systemd-analyze verify $shipped/packaging/catalog-agent{,-pull}.{service,timer} >/run/said 2>&1 && ! grep catalog-agent /run/said && echo verified
      grep -cE '^(commander|valibot|js-yaml) [0-9]' $shipped/dist/THIRD-PARTY-NOTICES.txt

      install -D -m 644 $shipped/examples/plugins/environment-variable.mjs /etc/catalog-agent/plugins/variable.mjs
      echo '{"resources": [{"type": "environment_variable", "title": "EDITOR", "parameters": {"value": "vi"}}]}' >/run/site.json
      agent apply /run/site.json --plugin /etc/catalog-agent/plugins/variable.mjs >/dev/null; grep EDITOR /etc/environment

      cd /usr/local/lib; node program.mjs; node -p "Object.keys(require('catalog-agent')).join()"`);
  });
}

const WORKS = 'changed\napp\nverified\n3\nEDITOR="vi"\nchanged\nunchanged\napply,confirm,defineProvider\n';

test('installed from npm pack, the command, the cron line, the units, a plug-in and the exports work', async () => {
  const output = await installed(async (source, install) => {
    await run(source, 'npm', 'ci', '--prefer-offline', '--include=dev');
    await install(`${source}/${(await run(source, 'npm', 'pack', '--silent')).split('\n').at(-1)}`);
  });
  expect(output).toBe(WORKS);
});

test('installed from a git URL, they work too', async () => {
  const output = await installed(async (source, install) => {
    await run(source, 'git', 'init', '--quiet');
    await run(source, 'git', 'add', '.');
    await run(
      source,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.test',
      'commit',
      '--quiet',
      '--message=test',
    );
    await install(`git+file://${source}`);
  });
  expect(output).toBe(WORKS);
});

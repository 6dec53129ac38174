import { expect, test } from 'vitest';
import { onScratchHost, ROOT } from '../support/scratch.ts';

const PRELUDE = `import { apply } from '${ROOT}/dist/index.js';
  import fs from 'node:fs';
  const one = (type, title, parameters) => ({ resources: [{ type, title, parameters }] });
  const file = (content) => one('file', '/srv/f', { content });`;
const program = (text, after = '') =>
  onScratchHost(`timeout 100 node program.mjs; ${after}`, { 'program.mjs': `${PRELUDE}\n${text}` });

test.concurrent('each run sees the host as it is now, and leaves nothing behind in the process', async () => {
  const output = await program(`
    const catalog = { resources: [...file('wanted').resources, { type: 'exec', title: '/bin/true' }] };
    const footprint = () => [fs.readdirSync('/proc/self/fd').length, process.eventNames().map(String), process.umask()].join();
    const counts = new Set();
    let first;
    for (let round = 0; round < 30; round++) {
      fs.writeFileSync('/srv/f', 'drifted');
      counts.add((await apply(catalog)).totals.changed);
      first ??= footprint();
    }
    console.log([...counts].join(), fs.readFileSync('/srv/f', 'utf8'), footprint() === first);`);
  expect(output).toBe('2 wanted true\n');
});

test.concurrent('events arrive as the run goes, a dry run changes nothing, and nothing is printed', async () => {
  const output = await program(
    `const kinds = [];
    const options = { noop: true, variables: { text: 'new' }, onEvent: (event) => kinds.push(event.kind) };
    const { status, noop, changes } = await apply(file('\${{ text }}'), options);
    console.log(kinds.join(), status, noop, changes[0].resource);`,
    'show /srv/f',
  );
  expect(output).toBe('change,summary changed true File[/srv/f]\n/srv/f: absent\n');
});

test.concurrent('a bad catalog and a held lock are reports; a bad option is an error', async () => {
  const output = await program(
    `const said = ({ status, problems }) => console.log(status, problems[0]?.message.replace(/PID.*/, 'PID'));
    said(await apply(one('file', 'relative', {})));
    const slow = apply(one('exec', '/bin/sleep 0.3'));
    const [refused, waiting] = [apply(file('a')), apply(one('notify', 'hello'), { waitForLock: 60 })];
    for (const run of [refused, slow, waiting]) said(await run);
    await apply(file('b'), { dryRun: true }).catch(({ message }) => console.log(message));`,
    'show /srv/f',
  );
  expect(output.split('\n')).toEqual([
    "refused the title, which stands for 'path', must be an absolute path",
    'refused a run is in progress: PID',
    'changed undefined',
    'changed undefined',
    "the options of apply(): 'dryRun' is unknown",
    '/srv/f: absent',
    '',
  ]);
});

test.concurrent('a signal ends a run and its command, and the next run works', async () => {
  const output = await program(
    `const controller = new AbortController();
    setInterval(() => fs.existsSync('/run/started') && controller.abort(), 20).unref();
    console.log((await apply(one('exec', '/usr/bin/touch /run/started; sleep 500'), { signal: controller.signal })).status);
    console.log((await apply(file('a'))).status);`,
    "pgrep -x sleep || echo 'no sleep'",
  );
  expect(output).toBe('interrupted\nchanged\nno sleep\n');
});

test.concurrent("the caller's umask has no say in what is made, and stays as it was", async () => {
  const output = await program(
    `process.umask(0o077);
    await apply(one('file', '/srv/d', { ensure: 'directory' }));
    await apply(one('exec', '/usr/bin/touch /srv/d/f'));
    console.log(process.umask().toString(8));`,
    'stat -c %a /srv/d /srv/d/f',
  );
  expect(output).toBe('77\n755\n644\n');
});

test.concurrent('an error in onEvent waits until the run has ended', async () => {
  const output = await program(
    `const catalog = { resources: [{ type: 'exec', title: '/bin/true' }, { type: 'exec', title: '/bin/sleep 0.1' }, ...file('a').resources] };
    const onEvent = async () => { throw new Error('mine'); };
    await apply(catalog, { onEvent }).catch(({ message }) => console.log(message));`,
    'cat /srv/f',
  );
  expect(output).toBe('mine\na');
});

test.concurrent('the lock is released even if its time has been set meanwhile', async () => {
  const output = await program(`await apply(one('exec', '/usr/bin/touch /run/catalog-agent/run.lock; sleep 3'));
    console.log((await apply(file('a'))).status);`);
  expect(output).toBe('changed\n');
});

test.concurrent('backups keep to the limit that is given', async () => {
  const output = await program(
    'for (let n = 0; n < 14; n++) await apply(file(`${n}`), { backupVersions: 12 });',
    '$TOOL restore --list | wc -l',
  );
  expect(output).toBe('12\n');
});

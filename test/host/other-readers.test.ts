// Rules that the agent shares with another program, checked against that program on generated input.

import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../providers/files/concat/formats.ts';
import { automountUnit } from '../../providers/mount/systemd.ts';
import { compareRpmVersions } from '../../providers/package/rpm-version.ts';
import { compareVersions } from '../../providers/package/version.ts';
import { formatJob } from '../../providers/records/cron/crontab.ts';
import { requireReadable } from '../../providers/records/cron/rules.ts';
import { RepoFile } from '../../providers/yumrepo/repo-file.ts';
import { anyRepoText } from '../support/repo-files.ts';
import { onScratchHost } from '../support/scratch.ts';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((chosen) => chosen.join(''));

function inRuby(expression, texts) {
  const script = `puts JSON.parse(STDIN.read).map { |text| (${expression}) rescue nil }.to_json`;
  const options = { input: JSON.stringify(texts), maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  return JSON.parse(execFileSync('ruby', ['-rjson', '-ryaml', '-e', script], options));
}

function expectAsInRuby(format, expression, texts) {
  const compared = inRuby(expression, texts).flatMap((wanted, index) =>
    wanted === null ? [] : [[texts[index], wanted]],
  );
  expect(compared.length).toBeGreaterThan(texts.length / 2);
  for (const [text, wanted] of compared)
    expect(String(assemble([{ ref: 'part', content: Buffer.from(text) }], format, false)), text).toBe(wanted);
}

const SCALAR_PIECES = [
  ...'0178.-+_,:eExb',
  ...['yes', 'No', 'y', 'null', '~', '.inf', '0x', '2024-02-03', ' 10:00:00', '59', 'a'],
];
const text = fc.oneof(
  joined(SCALAR_PIECES, 4),
  joined([...' \n"\'#:-?[{&*!|%@/\\\t\r<<éa😀', '---', 'word'], 5),
  joined([' ', ' ', 'several ', 'long words', 'é', "it's", '/'], 40),
  joined([' ', 'several ', 'long words', '\n', '\t', ': '], 30),
);
const number = fc.oneof(
  fc.bigInt().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value.toExponential()),
  fc
    .tuple(fc.constantFrom('1', '-2.5', '1.2345678901234567'), fc.integer({ min: -8, max: 22 }))
    .map((each) => each.join('e')),
  fc.constantFrom('2.0', '-0', '-0.0', '1.10'),
);
const { mapping } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text.map((each) => JSON.stringify(each)),
    number,
    fc.constantFrom('null', 'true'),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
    tie('mapping'),
  ),
  mapping: fc
    .array(fc.tuple(text, tie('value')), { maxLength: 3 })
    .map((members) => `{${members.map(([key, value]) => `${JSON.stringify(key)}: ${value}`).join(', ')}}`),
}));

test.for([
  ['json', 'JSON.parse(text).to_json'],
  ['json-pretty', 'JSON.pretty_generate(JSON.parse(text))'],
  ['yaml', 'YAML.safe_load(text).to_yaml'],
])('merged %s is spelled as Ruby spells it', ([format, expression]) => {
  expectAsInRuby(format, expression, fc.sample(mapping, 1500));
});

test('YAML scalars without quotes mean what they do to Ruby', () => {
  const texts = fc.sample(joined(SCALAR_PIECES, 4), 3000).map((scalar) => `key: ${scalar}\n`);
  expectAsInRuby('yaml', 'YAML.safe_load(text).to_yaml', texts);
});

test('versions are ordered as dpkg orders them', () => {
  const part = joined([...'0019.+~az', '10'], 3).map((rest) => `1${rest}`);
  const version = fc
    .tuple(fc.constantFrom('', '', '0:', '2:'), part, fc.option(part, { freq: 2 }))
    .map(([epoch, upstream, revision]) => `${epoch}${upstream}${revision ? `-${revision}` : ''}`);
  fc.assert(
    fc.property(version, version, (a, b) => {
      const operator = ['lt', 'eq', 'gt'][Math.sign(compareVersions(a, b)) + 1];
      expect(spawnSync('dpkg', ['--compare-versions', a, operator, b]).status).toBe(0);
    }),
  );
});

test('versions are ordered as rpm orders them', () => {
  const part = joined([...'0019._+~^azZ', '10'], 4).map((rest) => `1${rest}`);
  const version = fc.tuple(fc.constantFrom('', '', '0:', '2:', '10:'), part, part).map(([e, v, r]) => `${e}${v}-${r}`);
  const pairs = fc.sample(fc.tuple(version, version), 2000);
  const script = pairs.map(([a, b]) => `print(rpm.vercmp("${a}", "${b}") .. " ")`).join(';');
  const orders = execFileSync('rpm', ['--eval', `%{lua:${script}}`], { encoding: 'utf8' })
    .trim()
    .split(/\s+/);
  expect(pairs.map(([a, b]) => `${a} ${b} ${Math.sign(compareRpmVersions(a, b))}`)).toEqual(
    pairs.map(([a, b], index) => `${a} ${b} ${orders[index]}`),
  );
});

test('repositories are read as dnf reads them', () => {
  const script = `import json, sys, tempfile, libdnf.conf
def read(text):
    with tempfile.NamedTemporaryFile() as file:
        file.write(text.encode()); file.flush()
        parser = libdnf.conf.ConfigParser()
        try: parser.read(file.name)
        except RuntimeError: return None
        return {key: ' '.join(parser.getValue('a', key).split()) for key in 'xyz' if parser.hasOption('a', key)}
print(json.dumps([read(text) for text in json.load(sys.stdin)]))`;
  const texts = fc.sample(anyRepoText, 2000);
  const answers = JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { input: JSON.stringify(texts) }));
  for (const [index, text] of texts.entries()) {
    const file = new RepoFile(text);
    const settings = [...file.settingsOf('a')].map(([key, value]) => [key, value.replace(/\s+/g, ' ')]);
    expect(file.unreadable ? null : Object.fromEntries(settings), JSON.stringify(text)).toEqual(answers[index]);
  }
});

test('a job is refused if, and only if, crontab refuses it', async () => {
  const job = fc.record({
    name: fc.constant('job'),
    environment: fc.array(
      fc
        .oneof(
          joined([...' "\'x=#'], 4),
          fc.integer({ min: 992, max: 998 }).map((count) => `"${'x'.repeat(count)}"`),
        )
        .map((value) => `A=${value}`),
      { maxLength: 1 },
    ),
    schedule: fc.constantFrom(['@daily'], ...['5', '*/5', '*/0', '0-60', '1-9/2'].map((minute) => [minute, ...'****'])),
    command: fc.constantFrom('/bin/a', '/bin/a % b', '* a', 'x'.repeat(998), 'x'.repeat(999), 'é'.repeat(500)),
  });
  const jobs = fc.sample(job, 400);
  const files = Object.fromEntries(jobs.map((each, index) => [`jobs/${1000 + index}`, `${formatJob(each)}\n`]));
  const script = 'for file in empty jobs/*; do crontab -n $file >/dev/null 2>&1; echo $?; done';
  const [ofEmpty, ...statuses] = (await onScratchHost(script, { ...files, empty: 'MAILTO=\n' })).trim().split('\n');
  expect(new Set(statuses)).toEqual(new Set(['0', '1']));
  jobs.forEach((each, index) => {
    const check = expect(
      () => requireReadable(each, { kind: 'debian', takesEmptySetting: () => ofEmpty === '0' }),
      formatJob(each),
    );
    (statuses[index] === '0' ? check.not : check).toThrow();
  });
});

test('automount units are named as systemd-escape names them', async () => {
  const paths = ['/srv/my disk', '/srv/a-b/.c', '/.hidden/é:_\\'];
  const theirs = await onScratchHost('xargs -0 systemd-escape --path --suffix=automount <paths', {
    paths: paths.join('\0'),
  });
  expect(paths.map(automountUnit)).toEqual(theirs.trim().split(' '));
});

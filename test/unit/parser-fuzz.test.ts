// Whatever our parsers are given, they refuse it in words or read it, come to an end, and give its lines back.

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAuthorizedKeys } from '../../providers/accounts/keys/format/authorized-keys.ts';
import { parseKeyOptions } from '../../providers/accounts/keys/format/key-options.ts';
import { parseSshdConfig } from '../../providers/accounts/keys/sshd/config.ts';
import { filesOf } from '../../providers/augeas/files.ts';
import { parseCondition } from '../../providers/augeas/onlyif.ts';
import { parseEdit } from '../../providers/augeas/syntax.ts';
import { IniFile } from '../../providers/ini_setting/ini.ts';
import { crontabFormat, withJob } from '../../providers/records/cron/crontab.ts';
import { aliasesFormat } from '../../providers/records/mailalias/aliases.ts';
import { isHashOf, knownHostsFormat } from '../../providers/records/sshkey/known-hosts.ts';
import { parseJson } from '../../src/catalog/json.ts';
import { Failure } from '../../src/common/problem.ts';
import { parsePuppetConf } from '../../src/features/pull/settings/puppet-conf.ts';
import { parseFstab, withEntry } from '../../src/host/mounts/fstab.ts';
import { parseMountinfo, visibleStacks } from '../../src/host/mounts/mountinfo.ts';
import { placeholderKey } from '../generated/names.mjs';
import { edited, entriesIn, fileOf } from '../support/lines.ts';

const HANG_MS = 20_000;
const AWKWARD = [...' \t\r\n\n\0"\'\\#,=/*é', '\udce9', '\u2028'];

function unlessRefused(Refusal, work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

const isJson = (text) => unlessRefused(SyntaxError, () => [JSON.parse(text)]) !== undefined;
const ended = (text) => (text === '' || text.endsWith('\n') ? text : `${text}\n`);

/** For each parser, sound inputs to damage, and what must hold of any input. */
const PARSERS = {
  JSON: {
    samples: ['{"resources": [{"type": "a", "n": [1, 2.0, -0, 1e3, 12345678901234567890], "s": "\\u00e9, 1.0]"}]}'],
    check(text) {
      const read = unlessRefused(Failure, () => parseJson({ file: 'f', text }));
      if (read) unlessRefused(Failure, read.refuseRepeatedKeys);
      // Only nesting may make us refuse what is JSON.
      if (!/([[{][^[{]*){64}/.test(text)) expect(read !== undefined).toBe(isJson(text));
    },
  },
  fstab: {
    samples: ['/dev/a /srv/a\\040b ext4 ro,x="a b" 0 2 # note\n', 'tmpfs\t/t\ttmpfs\n'],
    check: (text) => expect(withEntry(parseFstab(text), [], undefined, () => false)).toBe(text),
  },
  'puppet.conf': {
    samples: ['[main]\nssldir = "$vardir/ssl" { mode = 0771 }\n# note\n', '[agent]\n  noop=true\n'],
    check: (text) => unlessRefused(Failure, () => parsePuppetConf(text, 'f')),
  },
  mountinfo: {
    samples: [
      '36 35 98:0 /a /mnt\\040b rw,noatime master:1 - ext3 /dev/root rw,errors=continue\n',
      '1 1 0:1 / / rw - tmpfs  rw\n',
    ],
    check: (text) => visibleStacks(parseMountinfo(text)),
  },
  'key lines': {
    samples: [
      `command="a \\"b\\"",from="10.0.0.0/8,!a*",expiry-time="20300101" ssh-ed25519 ${placeholderKey('A')} a b\n`,
      `ssh-rsa ${placeholderKey('R')}\n`,
    ],
    check(text) {
      const lines = parseAuthorizedKeys(text);
      for (const { options } of lines) unlessRefused(Failure, () => parseKeyOptions(options));
      expect(lines.map((line) => line.text).join('')).toBe(text);
    },
  },
  sshd_config: {
    samples: ['AuthorizedKeysFile=".ssh/a b" %h/c # d\n', 'Match User a,!b Address 10.0.0.0/8\n', 'Include other/*\n'],
    check(text) {
      const source = { read: () => text, glob: (pattern) => [pattern], version: () => undefined };
      unlessRefused(Failure, () => parseSshdConfig({ config: '/config', options: [], origin: '' }, source));
    },
  },
  crontab: {
    samples: ['A = "b c"\n', '# note\n# Puppet Name: a\n*/5 1-2 * * mon /bin/a % b\n', '@daily b\n'],
    check(rest) {
      const text = `MAILTO=a\n${rest}`;
      const job = { name: 'ours', environment: [], schedule: ['@daily'], command: 'ours' };
      const added = edited(text, (file) => withJob(file, [], job));
      const jobs = entriesIn(added, crontabFormat);
      expect(jobs.at(-1)).toMatchObject(job);
      expect(edited(added, (file) => withJob(file, jobs.slice(-1), undefined))).toBe(ended(text));
    },
  },
  known_hosts: {
    samples: ['a,[b]:22 ssh-rsa AAAA a b\n', '@revoked |1|c2FsdA==|aGFzaA== ssh-rsa AAAA\n# note\n'],
    check(text) {
      for (const entry of entriesIn(text, knownHostsFormat)) expect(isHashOf(entry, 'a')).toBe(false);
    },
  },
  aliases: {
    samples: ['a: b, "|c -d \\"e,f\\"",\n\t\\g\n', '# note\n"h i": :include: /j\n'],
    check: (text) => expect(entriesIn(text, aliasesFormat)).toEqual(aliasesFormat.parse(fileOf(text).lines)),
  },
  INI: {
    samples: ['[main]\n', '  k = v\r\n', '; ours = 0\n', '[ other ]\nflag\n'],
    check(text) {
      const dialect = { separator: ' = ', prefix: '[', suffix: ']', indentCharacter: ' ' };
      const valuesIn = (each) => new IniFile(fileOf(each), dialect).values('', 'ours');
      expect(edited(text, () => new Map())).toBe(text);
      if (valuesIn(text).length > 0) return;
      const set = edited(text, (file) => new IniFile(file, dialect).setting('', 'ours', 'new'));
      expect(valuesIn(set)).toEqual(['new']);
      expect(ended(edited(set, (file) => new IniFile(file, dialect).removing('', 'ours')))).toBe(ended(text));
    },
  },
  'Augeas commands': {
    samples: [
      'set "a b/*[c = \'d\']" "e \\" f"',
      'ins a after $v/b',
      'rm a[count(../../b//c) = 0]/parent::*|d',
      'match a size >= 1',
      'values a == [\'b\', "c"]',
      'get a =~ ^b',
    ],
    check(text) {
      // A second line would be a second command.
      expect(unlessRefused(SyntaxError, () => parseEdit(text, '/files/f'))?.line ?? '').not.toContain('\n');
      unlessRefused(SyntaxError, () => parseCondition(text, '/files/f'));
      // Copies are made at these paths beneath a private root.
      for (const lead of unlessRefused(SyntaxError, () => filesOf({ changes: [text], context: '/files/f' }).prefixes) ??
        [])
        expect(lead).not.toMatch(/^[^/]|\/\.\.(\/|$)/);
    },
  },
};

/** Sound text with pieces cut out, put in, or repeated up to `mostRepeats` times. */
function damaged(samples, mostRepeats) {
  const damage = fc.record({
    at: fc.nat(),
    length: fc.nat(3),
    insert: fc.constantFrom('', ...AWKWARD),
    repeats: fc.constantFrom(0, 1, mostRepeats),
  });
  const apply = (text, { at, length, insert, repeats }) => {
    const start = at % (text.length + 1);
    return (
      text.slice(0, start) + (insert + text.slice(start, start + length)).repeat(repeats) + text.slice(start + length)
    );
  };
  const sound = fc.array(fc.constantFrom(...samples), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
  return fc
    .tuple(sound, fc.array(damage, { maxLength: mostRepeats > 2 ? 2 : 6 }))
    .map(([text, all]) => all.reduce(apply, text));
}

test.for(Object.entries(PARSERS))('%s', ([, { samples, check }]) => {
  fc.assert(
    fc.property(damaged(samples, 2), (text) => void check(text)),
    { numRuns: 3000 },
  );
  // The limit can end even a regular expression that would never return.
  const ends = (text) => void runInNewContext('check(text)', { check, text }, { timeout: HANG_MS });
  fc.assert(fc.property(damaged(samples, 5000), ends), { numRuns: 100, endOnFailure: true });
});

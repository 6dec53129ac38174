import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseInstall } from '../../../providers/service/unit-files.ts';

test.each([
  [['[Install]\nWantedBy=a.target b.target\nWantedBy = "c.target"\n'], ['a.target', 'b.target', 'c.target']],
  [['[Install]\r\nWantedBy=a.target \\\r\n# between\r\n  b.target\r\n'], ['a.target', 'b.target']],
  [['[Install]\n#WantedBy=a.target\n; WantedBy=b.target\n'], []],
  [['[Service]\nExecStart=/bin/echo \\\n[Install]\nWantedBy=a.target\n'], []],
  [['[Install]\nWantedBy=a.target\n', '[Install]\nWantedBy=\nWantedBy=b.target'], ['b.target']],
  [['[Install]\nWantedBy=a.target\n', 'WantedBy=b.target\n[Install]\nconstructor=c\n'], ['a.target']],
])('the targets in %j are %j', (texts, targets) => {
  expect(parseInstall(texts).WantedBy).toEqual(targets);
});

test('names are read back however they are spread over lines', () => {
  const name = fc.stringMatching(/^[a-z][a-z0-9@-]{0,8}\.target$/);
  const gap = fc.constantFrom(' ', '\t', ' \\\n', '\nAlso=', '\n# Also=no.target\nAlso = ', '\nAlias=x.service\nAlso=');
  fc.assert(
    fc.property(fc.array(fc.tuple(name, gap)), (pairs) => {
      const text = `[Unit]\nAlso=no.target\n[Install]\nAlso=${pairs.flat().join('')}\n`;
      expect(parseInstall([text]).Also).toEqual(pairs.map(([each]) => each));
    }),
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aliasesFormat, formatAlias, plainRecipient } from '../../../providers/records/mailalias/aliases.ts';

test('an alias is read back as it was written', () => {
  const piece = fc.constantFrom('a', '@', '|', ' ', ',', '"', "'", '\\', '#', ':', '/', ':include:/');
  const recipient = fc
    .array(piece, { minLength: 1, maxLength: 6 })
    .map((pieces) => plainRecipient(pieces.join('').trim()))
    .filter((text) => text !== '' && text === text.trim());
  fc.assert(
    fc.property(fc.constantFrom('a', 'a b', '#a', 'a:b'), fc.array(recipient, { minLength: 1 }), (name, recipients) => {
      const entries = aliasesFormat.parse([`${formatAlias({ name, recipients })}\n`]);
      expect(entries).toEqual([{ name, recipients, lineNumbers: [0] }]);
    }),
  );
});

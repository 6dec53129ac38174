// Decrypts one file. It is a process of its own because the library is asynchronous, and loading a catalog is not.
import { text } from 'node:stream/consumers';
import { armor, Decrypter, type Stanza } from 'age-encryption';
import { ARMOR, type Reply, type Request } from '../../common/age-messages.ts';

async function decrypt({ keys, file }: Request): Promise<Reply> {
  const decrypter = new Decrypter();
  for (const [index, key] of keys.entries()) {
    try {
      decrypter.addIdentity(key);
    } catch {
      return { badKey: index };
    }
  }
  // Identities are tried in order, so this one is reached only if no key fits.
  let recipients: string[] | undefined;
  decrypter.addIdentity({
    unwrapFileKey(stanzas: Stanza[]) {
      recipients = stanzas.map(({ args }) => args[0] ?? '');
      return null;
    },
  });
  try {
    const bytes = Buffer.from(file, 'base64');
    const plain = await decrypter.decrypt(ARMOR.test(bytes.toString()) ? armor.decode(bytes.toString()) : bytes);
    return { plain: Buffer.from(plain).toString('base64') };
  } catch {
    if (!recipients) return { refusal: 'damaged' };
    if (recipients.includes('scrypt')) return { refusal: 'passphrase' };
    return { refusal: recipients.every((kind) => kind.startsWith('ssh-')) ? 'ssh' : 'otherRecipient' };
  }
}

void text(process.stdin).then(async (request) => {
  process.stdout.write(JSON.stringify(await decrypt(JSON.parse(request))));
});

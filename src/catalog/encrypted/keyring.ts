// Files of variables that are encrypted with age. What is decrypted stays in memory and in pipes.
import { createHash } from 'node:crypto';
import type { Refusal, Reply, Request } from '../../common/age-messages.ts';
import { Failure, type Problem } from '../../common/problem.ts';
import type { Document } from '../document.ts';
import { noteInput } from '../inputs.ts';
import { parseWritten } from '../parse.ts';
import { readBytes, type Source, sourceOf } from '../source.ts';
import { DEFAULT_IDENTITY, hasDefaultIdentity, isAgeFile, keysIn, MAKE_A_KEY } from './identities.ts';

type Ask = (request: Request) => Reply;

export interface KeyringOptions {
  /** Files of age's secret keys, in place of the default one. */
  identities?: string[];
  /** Nothing is applied and other variables are given, so a machine with no identity may pass over encrypted files. */
  hasStandIns?: boolean;
}

export function isEncrypted(file: string): boolean {
  return file.endsWith('.age');
}

export class Keyring {
  /** The files that were passed over, each with a digest of its encrypted bytes. */
  readonly unread = new Map<string, string>();

  constructor(
    private readonly options: KeyringOptions,
    private readonly ask: Ask,
  ) {}

  /** Undefined if the file is passed over. */
  open(file: string): Document | undefined {
    noteInput(file);
    const { bytes, stamp } = readBytes(file, file);
    try {
      if (bytes.length === 0) throw new Failure('it is damaged: it is empty');
      if (!isAgeFile(bytes.toString('latin1', 0, 1024))) {
        const hint = 'encrypt it, and change its secrets if it has been committed like this';
        throw new Failure('its name ends in .age, but it is not encrypted with age', { hint });
      }
      const identities = this.identities();
      if (identities) return parseUnquoted(sourceOf(file, decrypt(bytes, identities, this.ask), stamp));
    } catch (error) {
      if (error instanceof Failure) error.details.location ??= { file };
      throw error;
    }
    this.unread.set(file, createHash('sha256').update(bytes).digest('hex'));
    return undefined;
  }

  warnings(): Problem[] {
    const message = 'there is no identity to decrypt it, so its values are not checked, and --vars stands in for them';
    return [...this.unread.keys()].map((file) => ({ severity: 'warning', message, location: { file } }));
  }

  private identities(): string[] | undefined {
    const { identities = [], hasStandIns } = this.options;
    if (identities.length > 0) return identities;
    if (hasDefaultIdentity()) return [DEFAULT_IDENTITY];
    if (hasStandIns) return undefined;
    throw new Failure(`it is encrypted, and there is no identity at ${DEFAULT_IDENTITY}`, {
      hint: 'name one with --identity; validate and diff can take stand-ins from --vars instead',
    });
  }
}

function decrypt(bytes: Buffer, identities: string[], ask: Ask): Buffer {
  const keys = identities.flatMap(keysIn);
  const reply = ask({ keys: keys.map(({ text }) => text), file: bytes.toString('base64') });
  if ('plain' in reply) return Buffer.from(reply.plain, 'base64');
  if ('badKey' in reply)
    throw new Failure(`the line at ${keys[reply.badKey]?.place} is not a secret key of age`, { hint: MAKE_A_KEY });
  const encryptAgain = "encrypt it again, also to the recipient that 'age-keygen -y IDENTITY' prints";
  const refusals: Record<Refusal, [string, string]> = {
    otherRecipient: [`it is not encrypted to any key in ${identities.join(' or ')}`, encryptAgain],
    passphrase: ['it is encrypted with a passphrase, which is not supported', encryptAgain],
    ssh: ['it is encrypted only to SSH keys, which are not supported', encryptAgain],
    damaged: ['it is damaged, and cannot be decrypted', 'restore it, or encrypt it again'],
  };
  const [message, hint] = refusals[reply.refusal];
  throw new Failure(message, { hint });
}

/** A parser's message may quote a key or a character, so only its line is kept. */
function parseUnquoted(source: Source): Document {
  try {
    return parseWritten({ ...source, isSecret: true, isDecrypted: true });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure('its decrypted text is not valid YAML or JSON', {
      location: { file: source.file, line: error.details.location?.line },
      hint: 'the reason is not shown, since it may quote a secret; look for a repeated key, or a value that needs quotes',
    });
  }
}

// `agent keys`: who can log in with which key, and why.
import { type Account, type ProviderCommand, type ReadContext, reasonOf } from '../../../src/sdk/index.ts';
import { fingerprintOf } from '../../shared/ssh/key-blob.ts';
import { undeclaredLines } from './declared/other-resources.ts';
import { openKeyFile, pathsAtLocations } from './sshd/key-file.ts';
import { type KeyLocation, otherWaysIn, sshdLocations } from './sshd/locations.ts';
import { whyUnmounted } from './sshd/mounted.ts';
import { obstaclesTo } from './verdict/index.ts';
import { originOf } from './verdict/obstacle.ts';
import { sharersOf } from './verdict/sharing.ts';
import { passwordLogin } from './verdict/way-in.ts';

interface AuditedKey {
  line: number;
  type?: string;
  fingerprint?: string;
  comment: string;
  options: string;
  /** Why sshd lets nobody in by this line. */
  problem?: string;
  /** Why it may not, or may let the key in by another. */
  doubt?: string;
  /** Only with a catalog. */
  declared?: boolean;
}

interface AuditedFile {
  path: string;
  origin: string;
  conditional: boolean;
  exists?: boolean;
  sharedWith?: string[];
  keys: AuditedKey[];
  error?: string;
}

interface AuditedAccount {
  user: string;
  uid: number;
  files: AuditedFile[];
  otherWaysIn: ReturnType<typeof otherWaysIn>;
}

function auditFile(
  path: string,
  { origin, conditional }: KeyLocation,
  account: Account,
  context: ReadContext,
  hasCatalog: boolean,
): AuditedFile {
  try {
    const file = openKeyFile(path, account, context.host);
    const undeclared = new Set(undeclaredLines(file, context));
    const keys = file.lines.flatMap((line, index): AuditedKey[] => {
      const { inert, key, comment, options } = line;
      if (inert) return [];
      const obstacles = obstaclesTo({ line, file }, account, context);
      const problem = obstacles.find(({ effect }) => effect !== 'doubtful')?.reason;
      const doubt = problem ? undefined : obstacles[0]?.reason;
      const declared = hasCatalog ? !undeclared.has(line) : undefined;
      const fingerprint = key && fingerprintOf(key);
      return [{ line: index + 1, type: key?.type, fingerprint, comment, options, problem, doubt, declared }];
    });
    const sharedWith = file.entry ? sharersOf(file, context).map(({ name }) => name) : [];
    return {
      path,
      origin,
      conditional,
      exists: file.entry !== undefined,
      sharedWith,
      keys,
      error: whyUnmounted(path, context)?.message,
    };
  } catch (error) {
    return { path, origin, conditional, keys: [], error: reasonOf(error) };
  }
}

function audit(account: Account, context: ReadContext, hasCatalog: boolean): AuditedAccount {
  const files = sshdLocations(account, context).flatMap((location) =>
    pathsAtLocations([location], account, context.host).map((path) =>
      auditFile(path, location, account, context, hasCatalog),
    ),
  );
  const ways = otherWaysIn(account, context);
  const password = passwordLogin(account, context);
  if (password)
    ways.push({
      name: 'PasswordAuthentication',
      value: 'yes, and a password is set',
      origin: originOf(password.setting),
    });
  return { user: account.name, uid: account.uid, files, otherWaysIn: ways };
}

function auditLines({ user, uid, files, otherWaysIn: ways }: AuditedAccount): string[] {
  const fileLines = files.flatMap(({ path, origin, conditional, exists, sharedWith = [], keys, error }) => {
    const notes = [
      origin,
      conditional && 'for some connections',
      sharedWith.length > 0 && `shared with ${sharedWith.length} more`,
    ];
    const state = error ? `: ${error}` : exists ? (keys.length === 0 ? ': no keys' : '') : ': absent';
    const keyLines = keys.map(({ line, type, fingerprint, comment, options, problem, doubt, declared }) => {
      const remark = problem ?? doubt;
      const verdict = declared === undefined ? '' : declared ? 'declared' : 'UNDECLARED';
      return `    ${[`${line}:`, verdict, fingerprint, type, comment, options && `[${options}]`, remark && `(${remark})`].filter(Boolean).join(' ')}`;
    });
    return [`  ${path} (${notes.filter(Boolean).join(', ')})${state}`, ...keyLines];
  });
  return [
    `${user} (uid ${uid})`,
    ...fileLines,
    ...ways.map(({ name, value, origin }) => `  also: ${name} ${value} (${origin})`),
  ];
}

export const keysCommand: ProviderCommand = {
  usage: 'keys [users...]',
  summary: 'show the key files that sshd reads for each account, and the keys in them',

  run(names, context, hasCatalog) {
    const { accounts } = context.host;
    const chosen = names.length > 0 ? names.map((name) => accounts.requireUser(name)) : accounts.localUsers();
    const audited = chosen.map((account) => audit(account, context, hasCatalog));
    const failed = audited.some(({ files }) => files.some(({ error }) => error));
    const footer =
      failed && !context.host.agent.isRoot() ? ["Some files could not be read: other accounts' keys need root."] : [];
    return { data: { accounts: audited }, lines: [...audited.flatMap(auditLines), ...footer], failed };
  },
};

// Running git unattended: it asks nothing, runs no hook, and has no password on its command line.
import { Failure } from '../../common/problem.ts';
import type { Command } from './command.ts';

export interface GitCredentials {
  /** The scheme, host and port. No other server is given them. */
  server: string;
  user: string;
  /** Without one, the user may be a token. */
  password?: string;
}

export interface GitOptions extends Omit<Command, 'argv'> {
  credentials?: GitCredentials;
  /** The only private key that ssh may offer. */
  sshKey?: string;
  /** Settings for this command, each `name=value`. They are on the command line. */
  config?: string[];
}

const WITH_USERINFO = /^((?:https?|ftps?):\/\/)([^/]*)@([^/]*)(.*)$/is;
const OTHER_WITH_PASSWORD = /^([a-z][\w+.-]*:\/\/[^/:]*):[^/]*(@.*)$/is;

/** A hook that starts the agent has these set, and they would send git to the hook's repository. */
const OF_ANOTHER_REPOSITORY = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_QUARANTINE_PATH',
  'GIT_NAMESPACE',
  'GIT_PREFIX',
  'GIT_CONFIG',
  'GIT_SHALLOW_FILE',
  'GIT_GRAFT_FILE',
];

const UNATTENDED = [
  'core.hooksPath=/dev/null',
  // Empty is off to every version. An old one would run a program named `false`.
  'core.fsmonitor=',
  'protocol.ext.allow=never',
  // Nothing may outlive the command's deadline.
  'gc.autoDetach=false',
  'maintenance.autoDetach=false',
  'advice.detachedHead=false',
];

/** printf is the shell's own, so no process has the values as arguments. */
const HELPER = `!f() { [ "$1" != get ] || printf 'username=%s\\npassword=%s\\n' "$CATALOG_GIT_USER" "$CATALOG_GIT_PASSWORD"; }; f`;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function refuseIfRevealing(url: string): string {
  const afterScheme = url.replace(/^[a-z][\w+.-]*:\/\//i, '');
  if (!/^[^/@]*:.*@/s.test(afterScheme) && !/^(https?|ftps?):.*@/is.test(url)) return url;
  throw new Failure("a repository's URL seems to hold a password that cannot be told from the rest", {
    hint: "write https://USER:PASSWORD@HOST/PATH, with %2F for a '/' in the password and %40 for an '@' in the path",
  });
}

/** A URL that may be shown, stored and put on a command line, and what was taken out of it. */
export function splitCredentials(given: string): { url: string; credentials?: GitCredentials } {
  const source = given.trim();
  const [, scheme, userinfo = '', host = '', rest = ''] = WITH_USERINFO.exec(source) ?? [];
  // Only the web's protocols can use a password.
  if (scheme === undefined) return { url: refuseIfRevealing(source.replace(OTHER_WITH_PASSWORD, '$1$2')) };
  const [user = '', ...parts] = userinfo.split(':').map(decoded);
  const password = parts.length > 0 ? parts.join(':') : undefined;
  if (/[\0\r\n]/.test(user + password)) throw new Failure("the credentials in a repository's URL must be one line");
  return { url: refuseIfRevealing(scheme + host + rest), credentials: { server: scheme + host, user, password } };
}

function credentialConfig({ server, password }: GitCredentials): string[] {
  // The empty value drops the host's own helpers, which would store the password.
  return [...(password === undefined ? [] : ['']), HELPER].map((helper) => `credential.${server}.helper=${helper}`);
}

const SSH_WITH_KEY =
  'ssh -i "$CATALOG_GIT_KEY" -o IdentitiesOnly=yes -o IdentityAgent=none -o BatchMode=yes -o ConnectTimeout=120';

/** Commands have no terminal, so ssh cannot ask either. Put `--` before any of `args` that a user wrote. */
export function gitCommand(args: string[], { credentials, sshKey, config = [], ...rest }: GitOptions = {}): Command {
  const settings = [...UNATTENDED, ...(credentials ? credentialConfig(credentials) : []), ...config];
  const secret = credentials && (credentials.password || credentials.user);
  return {
    label: `git ${args[0]}`,
    ...rest,
    argv: ['git', ...settings.flatMap((setting) => ['-c', setting]), ...args],
    secrets: [...(rest.secrets ?? []), ...(secret ? [secret] : [])],
    env: {
      ...Object.fromEntries(OF_ANOTHER_REPOSITORY.map((name) => [name, undefined])),
      GIT_TERMINAL_PROMPT: '0',
      GIT_ASKPASS: '',
      SSH_ASKPASS_REQUIRE: 'never',
      // Looking must not rewrite the index.
      GIT_OPTIONAL_LOCKS: '0',
      ...(credentials && { CATALOG_GIT_USER: credentials.user, CATALOG_GIT_PASSWORD: credentials.password ?? '' }),
      ...(sshKey !== undefined && { GIT_SSH_COMMAND: SSH_WITH_KEY, CATALOG_GIT_KEY: sshKey }),
      ...rest.env,
    },
  };
}

import { type Mapping, type ProviderCommand, Providers } from '../src/sdk/index.ts';
import { group } from './accounts/group/index.ts';
import { keysCommand } from './accounts/keys/audit.ts';
import { sshAuthorizedKey } from './accounts/keys/index.ts';
import { sshdConfig, sshdConfigSubsystem } from './accounts/sshd_config/index.ts';
import { user } from './accounts/user/index.ts';
import { archive } from './archive/index.ts';
import { augeas } from './augeas/index.ts';
import { check } from './check.ts';
import { exec } from './exec/index.ts';
import { fileLine } from './file_line.ts';
import { concatFile, concatFragment } from './files/concat/index.ts';
import { file } from './files/file/index.ts';
import { tidy } from './files/tidy/index.ts';
import { filesystem } from './filesystem/index.ts';
import { anchor, filebucket } from './inert.ts';
import { iniSetting } from './ini_setting/index.ts';
import { mount } from './mount/index.ts';
import { notify } from './notify.ts';
import { systemPackage } from './package/index.ts';
import { posixAcl } from './posix_acl/index.ts';
import { cron } from './records/cron/index.ts';
import { host } from './records/host.ts';
import { mailalias } from './records/mailalias/index.ts';
import { sshkey } from './records/sshkey/index.ts';
import { sysctl } from './records/sysctl/index.ts';
import { resources } from './resources/index.ts';
import { schedule } from './schedule/index.ts';
import { service } from './service/index.ts';
import { vcsrepo } from './vcsrepo/index.ts';
import { yumrepo } from './yumrepo/index.ts';

/** Each is behind a function, so that a run loads only the types that it meets. */
export const providers = new Providers(
  {
    File: () => file,
    Mount: () => mount,
    Filesystem: () => filesystem,
    User: () => user,
    Group: () => group,
    Ssh_authorized_key: () => sshAuthorizedKey,
    Exec: () => exec,
    Package: () => systemPackage,
    Yumrepo: () => yumrepo,
    Service: () => service,
    Cron: () => cron,
    Host: () => host,
    Sshkey: () => sshkey,
    Mailalias: () => mailalias,
    Sysctl: () => sysctl,
    Tidy: () => tidy,
    File_line: () => fileLine,
    Ini_setting: () => iniSetting,
    Sshd_config: () => sshdConfig,
    Sshd_config_subsystem: () => sshdConfigSubsystem,
    Concat_file: () => concatFile,
    Concat_fragment: () => concatFragment,
    Augeas: () => augeas,
    Vcsrepo: () => vcsrepo,
    Archive: () => archive,
    Posix_acl: () => posixAcl,
    Check: () => check,
    Notify: () => notify,
    Resources: () => resources,
    Anchor: () => anchor,
    Filebucket: () => filebucket,
    Schedule: () => schedule,
  },
  'Schedule',
);

/** Repeatable flags that the types read from `settings`. */
export const PROVIDER_FLAGS = {
  'sshd-config': { value: 'file', help: 'the config of an sshd, instead of /etc/ssh/sshd_config; repeatable' },
};

/** The resource that `--check` adds for a command. */
export function checkFor(command: string): { type: string; title: string; parameters: Mapping } {
  return { type: check.type, title: command, parameters: { command } };
}

/** The commands that types bring. */
export const providerCommands = (): ProviderCommand[] => [keysCommand];

import { type ProviderCommand, Providers } from '../src/sdk/index.ts';
import { augeas } from './augeas/index.ts';
import { concatFile, concatFragment } from './concat/index.ts';
import { cron } from './cron/index.ts';
import { exec } from './exec/index.ts';
import { file } from './file/index.ts';
import { fileLine } from './file_line.ts';
import { group } from './group/index.ts';
import { host } from './host.ts';
import { anchor, filebucket } from './inert.ts';
import { iniSetting } from './ini_setting/index.ts';
import { mailalias } from './mailalias/index.ts';
import { mount } from './mount/index.ts';
import { notify } from './notify.ts';
import { systemPackage } from './package/index.ts';
import { resources } from './resources/index.ts';
import { schedule } from './schedule/index.ts';
import { service } from './service/index.ts';
import { keysCommand } from './ssh_authorized_key/audit.ts';
import { sshAuthorizedKey } from './ssh_authorized_key/index.ts';
import { sshkey } from './sshkey/index.ts';
import { tidy } from './tidy/index.ts';
import { user } from './user/index.ts';
import { yumrepo } from './yumrepo/index.ts';

export const providers = new Providers(
  {
    File: () => file,
    Mount: () => mount,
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
    Tidy: () => tidy,
    File_line: () => fileLine,
    Ini_setting: () => iniSetting,
    Concat_file: () => concatFile,
    Concat_fragment: () => concatFragment,
    Augeas: () => augeas,
    Notify: () => notify,
    Resources: () => resources,
    Anchor: () => anchor,
    Filebucket: () => filebucket,
    Schedule: () => schedule,
  },
  'Schedule',
);

/** Repeatable flags that the types read from `settings`. They stand here so that reading the flags loads no type. */
export const PROVIDER_FLAGS = {
  'sshd-config': { value: 'file', help: 'the config of an sshd, instead of /etc/ssh/sshd_config; repeatable' },
};

/** The commands that types bring. */
export const providerCommands = (): ProviderCommand[] => [keysCommand];

import type { Provider } from '../src/sdk/index.ts';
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
import { sshAuthorizedKey } from './ssh_authorized_key/index.ts';
import { sshkey } from './sshkey/index.ts';
import { tidy } from './tidy/index.ts';
import { user } from './user/index.ts';
import { yumrepo } from './yumrepo/index.ts';

export const providers: readonly Provider[] = [
  file,
  mount,
  user,
  group,
  sshAuthorizedKey,
  exec,
  systemPackage,
  yumrepo,
  service,
  cron,
  host,
  sshkey,
  mailalias,
  tidy,
  fileLine,
  iniSetting,
  concatFile,
  concatFragment,
  augeas,
  notify,
  resources,
  anchor,
  filebucket,
  schedule,
];

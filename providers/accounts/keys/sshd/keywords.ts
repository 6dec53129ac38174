/** The keywords of sshd_config that need no second opinion, lower-cased: current, deprecated and distributions' own. */
export const KNOWN_KEYWORDS = new Set(
  `acceptenv addressfamily allowagentforwarding allowgroups allowstreamlocalforwarding allowtcpforwarding allowusers
  authenticationmethods authorizedkeyscommand authorizedkeyscommanduser authorizedkeysfile authorizedkeysfile2
  authorizedprincipalscommand authorizedprincipalscommanduser authorizedprincipalsfile banner casignaturealgorithms
  challengeresponseauthentication channeltimeout chrootdirectory ciphers clientalivecountmax clientaliveinterval
  compression debianbanner denygroups denyusers disableforwarding dsaauthentication exposeauthinfo
  fingerprinthash forcecommand
  gatewayports gssapiauthentication gssapicleanupcredentials gssapikexalgorithms gssapikeyexchange
  gssapistorecredentialsonrekey gssapistrictacceptorcheck hostbasedacceptedalgorithms hostbasedacceptedkeytypes
  hostbasedauthentication hostbasedusesnamefrompacketonly hostcertificate hostkey hostkeyagent hostkeyalgorithms
  ignorerhosts ignoreuserknownhosts include ipqos kbdinteractiveauthentication keepalive kerberosauthentication
  kerberosgetafstoken kerberosorlocalpasswd kerberosticketcleanup kexalgorithms keyregenerationinterval listenaddress
  logingracetime loglevel logverbose macs match maxauthtries maxsessions maxstartups modulifile pamservicename
  passwordauthentication permitemptypasswords permitlisten permitopen permitrootlogin permittty permittunnel
  permituserenvironment permituserrc persourcemaxstartups persourcenetblocksize persourcepenalties
  persourcepenaltyexemptlist pidfile port printlastlog printmotd protocol pubkeyacceptedalgorithms
  pubkeyacceptedkeytypes pubkeyauthentication pubkeyauthoptions rdomain refuseconnection rekeylimit requiredrsasize
  revokedkeys rhostsrsaauthentication rsaauthentication securitykeyprovider serverkeybits setenv sshdauthpath
  sshdsessionpath streamlocalbindmask streamlocalbindunlink strictmodes subsystem syslogfacility tcpkeepalive
  trustedusercakeys unusedconnectiontimeout usedns uselogin usepam useprivilegeseparation versionaddendum
  x11displayoffset x11forwarding x11uselocalhost xauthlocation`.split(/\s+/),
);

const KEPT = [
  'AllowGroups',
  'AllowUsers',
  'AuthenticationMethods',
  'AuthorizedKeysCommand',
  'AuthorizedKeysFile',
  'ChrootDirectory',
  'DenyGroups',
  'DenyUsers',
  'ForceCommand',
  'PasswordAuthentication',
  'PermitRootLogin',
  'PidFile',
  'PubkeyAcceptedAlgorithms',
  'PubkeyAuthentication',
  'RefuseConnection',
  'RequiredRSASize',
  'RevokedKeys',
  'StrictModes',
  'TrustedUserCAKeys',
  'UsePAM',
] as const;

/** The settings that have a say in whether a key gets in, and the one that tells whether sshd has read them. */
export type Keyword = (typeof KEPT)[number];

/** By each lower-cased spelling. */
export const KEPT_KEYWORDS = new Map<string, Keyword>([
  ...KEPT.map((keyword): [string, Keyword] => [keyword.toLowerCase(), keyword]),
  ['pubkeyacceptedkeytypes', 'PubkeyAcceptedAlgorithms'],
  // Red Hat had it under this name first.
  ['rsaminsize', 'RequiredRSASize'],
  ['dsaauthentication', 'PubkeyAuthentication'],
]);

export const GLOBAL_ONLY: Keyword[] = ['PidFile', 'StrictModes', 'UsePAM'];

/** Their lines add up, where for other keywords the first one wins. */
export const CUMULATIVE: Keyword[] = ['AllowGroups', 'AllowUsers', 'DenyGroups', 'DenyUsers'];

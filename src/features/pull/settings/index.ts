// All settings are read and checked here, before the run does anything.
import { readdirSync } from 'node:fs';
import { isTracing } from '../../../common/trace.ts';
import { hostNames, localDomain } from '../../../facts/networking.ts';
import type { SettingName } from './defaults.ts';
import { traceSettings } from './in-use.ts';
import { type NetworkSettings, networkSettings } from './network.ts';
import { recordFile } from './record-file.ts';
import { SettingValues } from './values.ts';

export const ENVIRONMENT_NAME = /^\w+$/;
const PRIORITIES: Record<string, number | undefined> = { high: -10, normal: 0, low: 10, idle: 19 };
/** What Puppet's library must be told, since it reads puppet.conf but does not see our flags. */
const FOR_RUBY = ['confdir', 'config', 'vardir', 'ssldir', 'certname'] as const;

export interface Settings {
  network: NetworkSettings;
  identity: ReturnType<typeof identitySettings>;
  plugins: ReturnType<typeof pluginSettings>;
  catalog: ReturnType<typeof catalogSettings>;
  run: ReturnType<typeof runSettings>;
  puppetFiles: ReturnType<typeof puppetFiles>;
  /** Flags for Puppet's library. */
  forRuby: string[];
}

export function loadSettings(flags: Map<string, string>): Settings {
  const values = new SettingValues(flags);
  values.refuseUnsupported();
  if (!values.isSet('certname')) values.setDefault('certname', defaultCertname(values));
  if (isTracing()) traceSettings(values);
  const network = networkSettings(values);
  const passed: SettingName[] = [
    ...FOR_RUBY,
    ...(['libdir', 'pluginfactdest', 'localcacert', 'hostcert', 'hostprivkey', 'hostcrl'] as const).filter((name) =>
      values.isFlag(name),
    ),
  ];
  return {
    network,
    identity: identitySettings(values, network),
    plugins: pluginSettings(values),
    catalog: catalogSettings(values),
    run: runSettings(values),
    puppetFiles: puppetFiles(values),
    forRuby: [
      ...passed.map((name) => `--${name}=${name === 'certname' ? values.text(name) : values.path(name)}`),
      ...(values.isFlag('certificate_revocation')
        ? [`--certificate_revocation=${values.text('certificate_revocation').toLowerCase()}`]
        : []),
      ...deferredFlag(values),
    ],
  };
}

function deferredFlag(values: SettingValues): string[] {
  if (!values.isSet('preprocess_deferred')) return [];
  return [values.boolean('preprocess_deferred') ? '--preprocess_deferred' : '--no-preprocess_deferred'];
}

/** Puppet may have had the host's domain from DNS. A single private key named after the host then shows the certname. */
function defaultCertname(values: SettingValues): string {
  const { hostname, fqdn } = hostNames();
  if (localDomain() !== undefined) return fqdn.toLowerCase();
  const [short, full] = [hostname.toLowerCase(), fqdn.toLowerCase()];
  let names: string[] = [];
  try {
    names = readdirSync(values.path('privatekeydir')).flatMap((name) => /^(.*)\.pem$/.exec(name)?.[1] ?? []);
  } catch {
    // A node that has never run has no directory of keys.
  }
  const [only, other] = names.filter((name) => name === short || name.startsWith(`${short}.`));
  return only !== undefined && other === undefined ? only : full;
}

function identitySettings(values: SettingValues, { caFile, revocation }: NetworkSettings) {
  const interval = (name: SettingName): number => (values.optional(name) ? values.seconds(name) : Infinity);
  const fingerprint = values.optional('ca_fingerprint');
  if (fingerprint || values.isFlag('ca_fingerprint'))
    values.matching('ca_fingerprint', /^([\da-f]{2}:?){32}$/i, 'a SHA-256 checksum in hexadecimal');
  return {
    certname: values.matching(
      'certname',
      /^(?!ca$|\.)[a-z\d_.@+-]+$/,
      'a name in lower case, such as web01.example.com',
    ),
    ssldir: values.path('ssldir'),
    caFile,
    usesCrl: revocation !== 'none',
    crlFile: values.path('hostcrl'),
    certificateFile: values.path('hostcert'),
    requestFile: values.path('hostcsr'),
    keyFile: values.path('hostprivkey'),
    passwordFile: values.path('passfile'),
    attributesFile: values.path('csr_attributes'),
    trustStore: values.optional('ssl_trust_store'),
    fingerprint: fingerprint?.replaceAll(':', '').toLowerCase(),
    isFingerprintFlag: values.isFlag('ca_fingerprint'),
    altNames: values.list('dns_alt_names'),
    keyType: values.matching('key_type', /^(rsa|ec)$/, 'rsa or ec'),
    keyBits: values.integer('keylength', 1024, 16_384),
    curve: values.matching('named_curve', /^(prime256v1|secp384r1|secp521r1)$/, 'prime256v1, secp384r1 or secp521r1'),
    maxWaitSeconds: values.seconds('maxwaitforcert'),
    caRefreshSeconds: interval('ca_refresh_interval'),
    crlRefreshSeconds: interval('crl_refresh_interval'),
    renewalSeconds: values.seconds('hostcert_renewal_interval'),
  };
}

function pluginSettings(values: SettingValues) {
  const source = (name: SettingName): string => values.matching(name, /^puppet:\/\/[^/]*\/[^/]/, 'a puppet: URL');
  return {
    code: { source: source('pluginsource'), directory: values.path('plugindest') },
    facts: { source: source('pluginfactsource'), directory: values.path('pluginfactdest') },
    ignore: values.list('pluginsignore', /\s+/),
    ignoreErrors: values.boolean('ignore_plugin_errors'),
    libdir: values.path('libdir'),
    factPath: values.list('factpath', ':'),
    legacyFacts: values.boolean('include_legacy_facts'),
    /** The settings that stdlib makes facts of. */
    forStdlib: {
      vardir: values.path('vardir'),
      server: values.text('server'),
      environmentpath: values.environmentPath(),
    },
  };
}

function catalogSettings(values: SettingValues) {
  if (values.isSet('node_name_value') && values.optional('node_name_fact'))
    throw values.refusal('node_name_fact', "cannot be combined with 'node_name_value'");
  return {
    node: values.matching('node_name_value', /^[^/\0]+$/, 'a name'),
    nodeFact: values.optional('node_name_fact'),
    environment: values.matching('environment', ENVIRONMENT_NAME, 'a name of letters, digits and underscores'),
    isEnvironmentSet: values.isSet('environment'),
    isEnvironmentFlag: values.isFlag('environment'),
    isEnvironmentStrict: values.boolean('strict_environment_mode'),
    useLastEnvironment: values.boolean('use_last_environment'),
    useCache: values.boolean('use_cached_catalog'),
    useCacheOnFailure: values.boolean('usecacheonfailure'),
    keepCache: values.optional('catalog_cache_terminus') !== undefined,
  };
}

function runSettings(values: SettingValues) {
  const priority = values.optional('priority');
  return {
    noop: values.boolean('noop'),
    isNoopFlag: values.isFlag('noop'),
    tags: values.list('tags'),
    skipTags: values.list('skip_tags'),
    ignoreSchedules: values.boolean('ignoreschedules'),
    showDiff: values.isSet('show_diff') ? values.boolean('show_diff') : undefined,
    prerunCommand: values.optional('prerun_command'),
    postrunCommand: values.optional('postrun_command'),
    splay: values.boolean('splay'),
    /** Only if a flag asks for the wait. */
    splaySeconds:
      values.boolean('splay') && (values.isFlag('splay') || values.isFlag('splaylimit'))
        ? values.seconds('splaylimit')
        : undefined,
    summarize: values.boolean('summarize'),
    evaltrace: values.boolean('evaltrace'),
    timeoutSeconds: values.seconds('runtimeout') || Infinity,
    path: values.optional('path'),
    priority: priority === undefined ? undefined : (PRIORITIES[priority] ?? values.integer('priority', -20, 19)),
    report: values.boolean('report'),
    reportUnchanged: !values.boolean('exclude_unchanged_resources'),
    resubmitFacts: values.boolean('resubmit_facts'),
    waitForLockSeconds: values.seconds('waitforlock') > 0 ? values.seconds('maxwaitforlock') : 0,
  };
}

function puppetFiles(values: SettingValues) {
  const hasLists = values.boolean('write_catalog_summary');
  return {
    runLock: values.path('agent_catalog_run_lockfile'),
    disabledLock: values.path('agent_disabled_lockfile'),
    summary: recordFile(values, 'lastrunfile'),
    report: recordFile(values, 'lastrunreport'),
    classes: hasLists ? recordFile(values, 'classfile') : undefined,
    resources: hasLists ? recordFile(values, 'resourcefile') : undefined,
    catalogs: `${values.path('client_datadir')}/catalog`,
  };
}

// Puppet's settings that the agent does not read, and that would change nothing that a run of `puppet agent` is asked for.

/** By whom they are for. */
const NO_BEARING = {
  'the CA':
    'allow_duplicate_certs autosign ca_name ca_ttl cacert cacrl cadir cakey capub cert_inventory csrdir serial signeddir',
  'the server or the compiler': `basemodulepath binder_config bucketdir code codedir config_version data_binding_terminus
    default_manifest disable_per_environment_manifest environment_data_provider environment_timeout environmentpath
    external_nodes fileserverconfig filetimeout freeze_main hiera_config ignoremissingtypes ldap.* location_trusted
    manifest max_deprecations max_errors max_warnings mkusers node_cache_terminus node_terminus preview_outputdir
    reportdir reports reporturl server_datadir ssl_client_header ssl_client_verify_header static_catalogs storeconfigs
    storeconfigs_backend strict strict_variables tasks trusted_external_command trusted_oid_mapping_file
    vendormoduledir versioned_environment_dirs yamldir`,
  'other commands': `deviceconfdir deviceconfig devicedir document_all forge_authorization module_groups module_repository
    module_working_dir name`,
  'the daemon': 'pidfile rundir puppetdlog logdir',
  "Puppet's own warnings and workings": `autoflush disable_i18n disable_warnings .*_soft_limit graphdir localedest
    localesource merge_dependency_warnings always_retry_plugins clientyamldir hostpubkey pluginsync publickeydir
    preferred_serialization_format settings_catalog ssl_lockfile statettl allow_pson_serialization
    skip_logging_catalog_request_destination report_configured_environmentpath`,
};

export function hasNoBearing(name: string): boolean {
  return new RegExp(`^(${Object.values(NO_BEARING).join(' ').split(/\s+/).join('|')})$`).test(name);
}

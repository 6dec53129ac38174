# The modes and owners that puppet.conf gives Puppet's records are applied, to files that exist too.
small_site; pinned
pull
# shellcheck disable=SC2016
settings 'lastrunfile = $publicdir/last_run_summary.yaml { mode = 0644 }' 'user = daemon' 'group = adm' \
  'lastrunreport = $statedir/last_run_report.yaml {owner = service, group = service, mode = 660}'
pull
stat -c '%a %U:%G' /var/cache/puppet/{public/last_run_summary.yaml,state/{last_run_report.yaml,classes.txt}}
settings 'classfile = /srv/classes { owner = ada }'
pull; said classfile

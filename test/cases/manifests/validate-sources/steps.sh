# `validate` names the node that it compiled, and looks for sources in the modules.
without_facts
mkdir -p modules/m/files; touch modules/m/files/here
cat >site.pp <<'END'
node shop { file { '/srv/a': source => 'puppet:///modules/m/nope' } }
file { '/srv/b': source => ['puppet:///modules/m/nope', 'puppet:///modules/m/here'] }
END
$TOOL validate site.pp --certname shop --modulepath modules >$LOG 2>&1; echo "exit $?"; log 'site.pp'

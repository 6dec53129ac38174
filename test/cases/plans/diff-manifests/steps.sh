# Two checkouts of manifests each have their own modules, and a secret stays one after `unwrap`.
without_facts
for side in old new; do
  mkdir -p $side/{manifests,modules/app/files}; echo "$side banner" >$side/modules/app/files/banner
  cat >$side/manifests/site.pp <<END
\$token = Sensitive('$side-s3cret')
file { '/srv/banner': source => 'puppet:///modules/app/banner' }
file { '/srv/env': content => "TOKEN=\${token.unwrap}\n" }
END
done
$TOOL diff old/manifests/site.pp new/manifests/site.pp --modulepath new/modules
$TOOL compile new/manifests/site.pp --modulepath new/modules >"$LOG"; said s3cret; said HiddenSecret

# What a manifest says, and what fails in it, is shown with its file and line, and without its secrets.
without_facts
cat >site.pp <<'END'
$secret = Sensitive('hunter2-swordfish')
notice("hello ${secret.unwrap}")
warning('mind the gap')
file { '/srv/secret': content => $secret }
exec { 'broken': command => '/bin/false' }
END
apply site.pp --show-diff --summarize --logdest console,/run/site.log
log Scope
said site.pp:5
said 'Failed: 1'
grep -c 'mind the gap' /run/site.log
echo 'fail("no ${secret.unwrap}")' >>site.pp
rm /srv/secret
apply site.pp
log '^Error'
show /srv/secret
grep -rc hunter2 /run/{all,site}.log /var/lib/catalog-agent/*.json | grep -v ':0$'

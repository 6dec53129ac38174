# Manifests take their modules from the same commit, and puppet.conf has its say.
git_site; mkdir -p /srv/site/modules/motd/files; echo one >/srv/site/modules/motd/files/text
echo "file { '/srv/motd': source => 'puppet:///modules/motd/text' }" >/srv/site/site.pp; commit_site
without_facts 'noop = true'; apply site.pp --repo /srv/site --modulepath modules; show /srv/motd
apply site.pp --repo /srv/site --modulepath modules --no-noop; cat /srv/motd

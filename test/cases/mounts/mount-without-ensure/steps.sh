# In a written catalog, a mount that would manage nothing is an error. One that changes a line needs no `ensure`.
for parameters in 'device: tmpfs, fstype: tmpfs' 'remounts: false'; do
  catalog site.yaml <<<"- { type: mount, title: /srv/m, parameters: { $parameters } }"
  $TOOL validate site.yaml >"$LOG" 2>&1; echo "validate: exit $?"; said "needs an 'ensure'"
done
catalog site.yaml <<<'- { type: mount, title: /srv/m, parameters: { options: noexec } }'
apply site.yaml; said 'has no line for it to change'
echo 'tmpfs /srv/m tmpfs defaults 0 0' >/etc/fstab; apply site.yaml; fstab
# Puppet defines it as doing nothing.
echo '{"catalog_format":2,"classes":[],"edges":[],"resources":[{"type":"Mount","title":"/srv/n","parameters":{"device":"tmpfs","fstype":"tmpfs"}}]}' >compiled.json
apply compiled.json

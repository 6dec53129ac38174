# A site without a server applies its manifests as it did with `puppet apply`. The host's Puppet library compiles them.
no_cloud
run() { apply site.pp --modulepath "$PWD/modules" --hiera_config "$PWD/hiera.yaml" | sed 's/.*: exit/exit/'; }
run; tree /srv/shop; id -un ada; account bob
run
sed -i 's/live/staging/' data/common.yaml; run; show /srv/shop/site.conf
echo 'file { oops' >>site.pp; run; said site.pp

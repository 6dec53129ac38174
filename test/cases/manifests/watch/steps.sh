# A watcher repairs without compiling, and compiles again when Hiera's data or a module changes.
without_facts
mkdir -p /run/site/{data,modules/shop/{manifests,files}} && cd /run/site || exit
echo 'include shop' >site.pp
echo 'motd' >modules/shop/files/motd
cat >modules/shop/manifests/init.pp <<'END'
class shop ($word = 'first') {
  notice('compiled')
  file { '/srv/word': content => Deferred('upcase', [$word]) }
  file { '/srv/motd': source => 'puppet:///modules/shop/motd' }
}
END
echo '{ version: 5, hierarchy: [{ name: common, path: common.yaml }] }' >hiera.yaml
watch_catalog site.pp --modulepath modules --hiera_config hiera.yaml
compiles=$(grep -c compiled "$LOG")
rm /srv/motd
await test -e /srv/motd
echo "compiles for a repair: $(($(grep -c compiled "$LOG") - compiles))"
echo 'shop::word: second' >data/common.yaml
await grep -q SECOND /srv/word
sed -i s/upcase/capitalize/ modules/shop/manifests/init.pp
await grep -q Second /srv/word
end_watch
show /srv/{word,motd}

small_site
pinned
for name in a b c; do served modules/app/conf/$name <<<"old $name"; done
served_catalog <<<'- { type: File, title: /srv/conf, parameters: { source: "puppet:///modules/app/conf", recurse: true, purge: true } }'
served plugins/puppet/old.rb <<<'# old'
pull
for name in a b c; do served modules/app/conf/$name <<<"new $name"; done

echo '== a download that always breaks off fails that file alone'
faults 'content.*/b@ * cut'
pull
tree /srv/conf

echo '== a listing that breaks off purges nothing'
echo stray >/srv/conf/stray
faults 'metadatas/modules * cut'
pull
ls /srv/conf

echo '== a plug-in sync that breaks off removes nothing, and gets no new catalog'
rm $SITE/production/plugins/puppet/old.rb
served plugins/puppet/new.rb <<<'# new'
faults 'content/plugins * cut'
pull
ls -A /var/cache/puppet/lib/puppet
reported

echo '== the server dies in the middle of a tree'
served modules/app/conf/c <<<newer
faults 'content/modules 1 die'
pull
tree /srv/conf
ls -A /var/cache/puppet/lib/puppet
echo "errors for the tree: $(log 'File\[' | wc -l)"
echo "downloads left behind: $(find /tmp -maxdepth 1 -name 'catalog-agent-[0-9]*' -newer $SITE/ca/ca.pem | wc -l)"

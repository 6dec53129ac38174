# expected.txt was recorded from Puppet 7.23.
# Copying trees; purge spares managed and ignored entries, and directories unless forced.
mkdir -p /srv/{origin/sub,site/sub,site/stale/deep,conf.d/dir,overlay,shallow/a/b}
echo one >/srv/origin/one; echo two >/srv/origin/sub/two; echo dot >/srv/origin/.hidden
ln -s one /srv/origin/link
touch /srv/site/{old,local.keep,stale/deep/x} /srv/conf.d/{old,dir/old} /srv/overlay/local
chmod 600 /srv/overlay/local
apply site.json
tree /srv/site; tree /srv/conf.d; tree /srv/overlay; tree /srv/shallow
rmdir /srv/conf.d/dir
apply site.json

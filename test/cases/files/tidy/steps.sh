# expected.txt was recorded from Puppet 7.23.
# Age and size are alternatives, a pattern narrows both, and a managed file stays.
mkdir -p /srv/{logs/deep/deeper,big,all/sub,empty/a/b,atime,outside}
touch -d '40 days ago' /srv/logs/{old.log,.old.log,old.txt,managed.log,deep/old.log,deep/deeper/old.log} /srv/outside/old.log /srv/single
touch /srv/logs/new.log /srv/all/{a,sub/b} /srv/big/small /srv/empty/a/b/c /srv/atime/{read,unread}
touch -a -d '2 hours ago' /srv/atime/unread; touch -m -d '2 hours ago' /srv/atime/read
ln -s /srv/outside /srv/logs/link; ln -s /srv/outside /srv/all/link
truncate -s 2K /srv/big/large; touch -d '3 weeks ago' /srv/big/aged
apply site.json --noop >/dev/null; find /srv | wc -l
apply site.json; find /srv | sort
apply site.json

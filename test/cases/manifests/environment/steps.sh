# expected.txt was recorded from Puppet 7.23.
# A directory of manifests, in an environment with its own modules, facts and Hiera. One Ruby compiles and applies.
no_cloud
mkdir /run/conf
printf '\377\0a' >/run/bytes
cat >/run/conf/puppet.conf <<END
[main]
basemodulepath = $(realpath ../../../conformance/modules)
prerun_command = /bin/mkdir /srv/before
postrun_command = /bin/cp /srv/motd /srv/after
[user]
certname = web01.example.test
[agent]
certname = other.example.test
noop = true
END
$TOOL apply code/environments/staging/manifests --test --confdir /run/conf --codedir code --environment staging >>/run/all.log 2>&1
echo "exit $?"
show /srv/{conf,motd,entries/one,before,after}
cmp /run/bytes /srv/bytes && echo 'the bytes are the same'
cmp /srv/compiler /srv/applier && echo 'one process'

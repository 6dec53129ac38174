# Facter starts on its core facts before the server has answered.
small_site
pinned
served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'
served plugins/facter/twice.rb <<<'Facter.add(:twice) { setcode { 2.times.map { Facter::Core::Execution.execute("count") } } }'
echo 'facts: { blocklist: [ec2_metadata, ec2_userdata, az_metadata, gce, cloud, augeas, augeasversion] }' >/etc/facter/facter.conf
stand_in count <<<'echo >>/run/count; wc -l </run/count'
stand_in augparse <<<'echo augparse >>/run/commands'
stand_in ip <<<'echo "ip $*" >>/run/commands; exec /usr/sbin/ip "$@"'

echo "== no blocked fact is read, and only a site's fact repeats a command"
FACTER='' pull
grep -x -e augparse -e 'ip route show' /run/commands
jq -c .values.twice $SITE/facts.json

echo '== a core fact that hangs does not hold up the cached catalog'
stand_in ip <<<'exec sleep 300'
kill "$(<$SITE/pid-8140)"
rm /srv/a
FACTER='' pull
said 'applying the cached catalog'
show /srv/a
echo "left running: $(pgrep -cf 'facts\.rb|^sleep 300')"

# --disable and --enable use Puppet's own lock file, whatever else is wrong in puppet.conf.
small_site; pinned
lock=/var/cache/puppet/state/agent_disabled.lock
pull --disable 'for the move' --facts_terminus=yaml
pull --disable later
show $lock
pull; said 'for the move'
pull --enable
show $lock
pull
pull --disable
show $lock

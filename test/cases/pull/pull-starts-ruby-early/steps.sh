# After a run that needed Ruby, it starts before the catalog has come. It serves that run, or ends if it is not needed.
small_site; pinned
served_module
mkdir /srv/entries
# Prints how many Rubies for Puppet's library a run starts, and how many it dismisses.
rubies() {
  TOOL="strace -f --seccomp-bpf -qq -s 200 -e trace=execve,kill -e signal=none -o /run/started $TOOL" pull "$@"
  echo "started $(grep -c 'bridge\.rb' /run/started), dismissed $(grep -c 'kill([0-9]*, SIGKILL' /run/started)"
}
served_catalog <<<'- { type: Entry, title: one, parameters: { ensure: present, value: a } }'
rubies
served_catalog <<<'- { type: Entry, title: two, parameters: { ensure: present, value: b } }'
# The early Ruby has the plug-ins of this run.
sed -i 's/resource.:value..to_s/&.upcase/' "$SITE"/production/plugins/puppet/provider/entry/files.rb
rubies
grep . /srv/entries/*
served_catalog <<<'- { type: File, title: /srv/plain, parameters: { ensure: file } }'
rubies
rubies

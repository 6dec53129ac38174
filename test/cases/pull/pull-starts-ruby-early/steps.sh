# After a run that needed Ruby, it starts before the catalog has come. It serves that run, or ends if it is not needed.
small_site; pinned
served_module
mkdir /srv/entries
# Prints how many Rubies for Puppet's library a run starts, and how many it leaves.
rubies() {
  TOOL="strace -f --seccomp-bpf -qq -s 200 -e trace=execve -e signal=none -o /run/started $TOOL" pull "$@"
  echo "started $(grep -c 'bridge\.rb' /run/started), left $(pgrep -fc 'bridge\.rb')"
}
served_catalog <<<'- { type: Entry, title: one, parameters: { ensure: present, value: a } }'
rubies
served_catalog <<<'- { type: Entry, title: two, parameters: { ensure: present, value: b } }'
rubies
ls /srv/entries
served_catalog <<<'- { type: File, title: /srv/plain, parameters: { ensure: file } }'
rubies
rubies

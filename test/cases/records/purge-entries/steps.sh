# expected.txt was recorded from Puppet 7.23.
# Purges of hosts, jobs, known hosts and aliases leave what is declared, and comments.
useradd ada
printf '%s\n' '# mine' '127.0.0.1 localhost' '192.0.2.1 stale' '192.0.2.2 kept' >/etc/hosts
printf '%s\n' '# mine' "stale ssh-ed25519 $A" "kept ssh-ed25519 $A" 'kept ssh-rsa AAAArsa' >/etc/ssh/ssh_known_hosts
printf '%s\n' '# mine' 'stale: root' 'kept: root' >/etc/aliases
printf '%s\n' 'MAILTO=ops' '1 1 * * * /bin/unnamed' '# Puppet Name: stale' 'A=1' '2 2 * * * /bin/stale' '# Puppet Name: kept' '3 3 * * * /bin/kept' | crontab -
echo '@daily /bin/hers' | crontab -u ada -
state() {
  for file in /etc/{hosts,ssh/ssh_known_hosts,aliases}; do grep -c '^# mine' $file; entries $file $file; done
  for name in root ada; do entries "cron of $name" /var/spool/cron/crontabs/$name; done
}
before=$(state); apply site.json --noop >/dev/null; [[ $(state) == "$before" ]] && echo unchanged
apply site.json; state
apply site.json

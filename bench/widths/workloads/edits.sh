# Many edits of one file.
# shellcheck shell=bash disable=SC2016,SC2046,SC2086
WORKLOADS+=(file_line:200 file_line_match:200 ini_setting:200 host:200 hosts_blocklist:5000 cron:100 sshkey:200 mailalias:200
  augeas:10 sysctl:200 sshd_config:50 yumrepo:200)

w_file_line() {
  : >/srv/conf
  each '  - { type: file_line, title: l@, parameters: { path: /srv/conf, line: "setting@ = value @" } }' | resources
  three; check lines "$(wc -l </srv/conf)" "$N"
}

w_file_line_match() {
  each 'setting@ = old' >/srv/conf
  each '  - { type: file_line, title: l@, parameters: { path: /srv/conf, match: "^setting@ =", line: "setting@ = new" } }' | resources
  three; check lines "$(grep -c new /srv/conf)" "$N"
}

w_ini_setting() {
  seq "$N" | awk '{ print "  - { type: ini_setting, title: s" $1 ", parameters: { path: /srv/conf, section: part" int($1 / 20) ", setting: key" $1 ", value: v } }" }' | resources
  three; check settings "$(grep -c '= v' /srv/conf)" "$N"
}

w_host() {
  each '  - { type: host, title: n@.example.test, parameters: { ip: @ip, host_aliases: n@ } }' | resources
  three; check hosts "$(grep -c 'n[0-9]*.example.test' /etc/hosts)" "$N"
}

w_hosts_blocklist() {
  each '0.0.0.0 ad@.example.test' >>/etc/hosts
  each '  - { type: host, title: n@.example.test, parameters: { ip: @ip } }' 20 | resources
  three; check hosts "$(grep -c 'n[0-9]*.example.test' /etc/hosts)" 20
}

w_cron() {
  each '  - { type: cron, title: job@, parameters: { command: /bin/true @, minute: 5, hour: 3 } }' | resources
  three; check jobs "$(grep -c /bin/true /var/spool/cron/crontabs/root)" "$N"
}

w_sshkey() {
  each '  - { type: sshkey, title: n@.example.test, parameters: { type: ssh-ed25519, key: KEY, host_aliases: [n@, @ip] } }' | with_keys | resources
  three; check keys "$(grep -c example.test /etc/ssh/ssh_known_hosts)" "$N"
}

w_mailalias() {
  each '  - { type: mailalias, title: alias@, parameters: { recipient: person@ } }' | resources
  three; check aliases "$(grep -c person /etc/aliases)" "$N"
}

w_yumrepo() {
  each '  - { type: yumrepo, title: r@, parameters: { target: all.repo, baseurl: "https://example.test/@", enabled: 1 } }' | resources
  three; check repositories "$(grep -c example.test /etc/yum.repos.d/all.repo)" "$N"
}

w_augeas() {
  : >/srv/conf; : >/srv/plain
  each '  - { type: augeas, title: a@, parameters: { incl: /srv/conf, lens: Sysctl.lns, changes: set net.k@ 1 } }' | resources
  three; apply 'unchanged again' 0; check settings "$(grep -c net.k /srv/conf)" "$N"
  { each 'set /files/srv/plain/net.k@ 1'; echo save; } >commands
  measure '(augtool)' 0 augtool -A -t 'Sysctl incl /srv/plain' -f commands
}

# Only the file, since a scratch host shares the kernel.
w_sysctl() {
  each '  - { type: sysctl, title: demo.k@, parameters: { value: "@", apply: false, target: /etc/sysctl.d/60-wide.conf } }' | resources
  three; check settings "$(grep -c demo.k /etc/sysctl.d/60-wide.conf)" "$N"
}

w_sshd_config() {
  each '  - { type: sshd_config, title: X11Forwarding@, parameters: { key: X11Forwarding, condition: User u@, value: "no" } }' | resources
  three; check blocks "$(grep -c '^Match User u' /etc/ssh/sshd_config)" "$N"
}

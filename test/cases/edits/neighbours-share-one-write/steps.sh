# Neighbouring edits of one file make one write, even in a chain. The output, the files and an undo are those of edits that
# are kept apart.
printf '%s\n' '# port = 1' 'a = old' one two three four five six seven 'b = old' >/srv/conf
printf '%s\n' '[main]' '; x = 0' '  y = 1' '' '[gone]' 'z = 1' >/srv/ini
echo '# demo.b = 0' >/srv/sysctl.conf
cat >edits <<END
- { type: file_line, title: a, parameters: { path: /srv/conf, match: '^a =', line: a = new } }
- { type: file_line, title: there, parameters: { path: /srv/conf, line: one } }
- { type: file_line, title: b, parameters: { path: /srv/conf, ensure: absent, line: b = old, require: 'File_line[a]' } }
- { type: file_line, title: port, parameters: { path: /srv/conf, after: '^a = new', line: port = 2, require: 'File_line[b]' } }
- { type: ini_setting, title: x, parameters: { path: /srv/ini, section: main, setting: x, value: '2' } }
- { type: ini_setting, title: z, parameters: { path: /srv/ini, section: gone, setting: z, ensure: absent } }
- { type: file_line, title: mixed, parameters: { path: /srv/ini, line: '[more]' } }
- { type: ini_setting, title: w, parameters: { path: /srv/ini, section: more, setting: w, value: '3' } }
- { type: host, title: one, parameters: { ip: 10.0.0.1, target: /srv/hosts } }
- { type: host, title: two, parameters: { ip: 10.0.0.2, target: /srv/hosts } }
- { type: mailalias, title: one, parameters: { recipient: root, target: /srv/aliases } }
- { type: mailalias, title: two, parameters: { recipient: root, target: /srv/aliases } }
- { type: sshkey, title: one, parameters: { type: ssh-ed25519, key: $A, target: /srv/known } }
- { type: sshkey, title: two, parameters: { type: ssh-ed25519, key: $B, target: /srv/known } }
- { type: sysctl, title: demo.a, parameters: { value: '1', comment: why, apply: false, target: /srv/sysctl.conf } }
- { type: sysctl, title: demo.b, parameters: { value: '2', apply: false, target: /srv/sysctl.conf } }
- { type: cron, title: one, parameters: { command: /bin/one } }
- { type: cron, title: two, parameters: { command: /bin/two } }
END
state() { tree /srv; tree /var/spool/cron/crontabs; }
try() {
  WRAP='strace -f --seccomp-bpf -o /run/calls -e trace=/^rename' predicts site.yaml --show-diff
  { log; state; } >"/run/$1"
  echo "$1: $(grep -cE '/(conf|ini|hosts|aliases|known|sysctl.conf|root)"(, 0)?\) = 0' /run/calls) writes"
  undo; state | diff /run/before - && echo 'all is as before'
}
state >/run/before
awk '{ print; print "- { type: exec, title: e" NR ", parameters: { command: /bin/true, refreshonly: true } }" }' edits | catalog site.yaml
try apart
catalog site.yaml <edits
rm -r /var/lib/catalog-agent/*
try together
diff /run/apart /run/together && echo "both have the same $(grep -c '^@@' /run/together) diffs, and the same files"

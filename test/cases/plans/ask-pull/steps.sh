# A declined pull runs no command, caches nothing and sends no report. A noop host asks about what it enforces.
small_site; pinned
settings 'noop = true' 'prerun_command = touch /srv/pre' 'postrun_command = touch /srv/post'
served_catalog <<'END'
- { type: File, title: /srv/enforced, parameters: { content: "yes", noop: false } }
- { type: File, title: /srv/only-reported, parameters: { content: "no" } }
END
ask="$TOOL pull --no-facter --ask --detailed-exitcodes"
on_terminal "$ask"; asked; press 'no\n'; ended no; said 'changes 1 resource?'
ls /srv; reported; grep -rl only-reported /var/lib/catalog-agent /var/cache/puppet 2>/dev/null
on_terminal "$ask"; asked; press 'yes\n'; ended yes
ls /srv; reported
on_terminal "$ask"; ended 'nothing enforced'

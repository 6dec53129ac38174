# Another piped catalog may be the fix, so the status recovers. The one that was taken back is still refused.
piped() { echo "resources: [{ type: file, title: $1, parameters: { content: x } }]" | $TOOL apply - "${@:2}" >&2; echo "exit $?"; }
piped /srv/a --rollback --check /bin/false; status
piped /srv/b; status
piped /srv/a; ls /srv

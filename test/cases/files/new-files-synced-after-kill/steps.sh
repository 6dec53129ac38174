# A killed run leaves new files that are right but not synced. The next run syncs them before it calls that a success.
unwritten 0
for n in {10..99}; do echo "- { type: file, title: /srv/f$n, parameters: { content: x } }"; done | catalog site.yaml
stand_in sync <<'END'
[[ -e /run/killed ]] || { touch /run/killed; kill -KILL $PPID; exit; }
echo "sync $*" >>/run/syncs
END
apply site.yaml 2>/dev/null
apply site.yaml --noop; ls /run/syncs 2>/dev/null
apply site.yaml; apply site.yaml; cat /run/syncs
# If it cannot, it fails, and so does each run until one can.
rm /srv/f* /run/killed; apply site.yaml 2>/dev/null
stand_in sync <<<'exit 1'
apply site.yaml; said 'cannot sync /, so the new files of a killed run'
apply site.yaml; $TOOL status >/dev/null; echo "status: exit $?"
stand_in sync <<<'echo "sync $*" >>/run/later'
apply site.yaml; apply site.yaml; cat /run/later

# Neither the first run nor those at the interval replace an edited file that a program holds open, by any of its names.
echo '10.0.0.1 early' >/srv/hosts; ln /srv/hosts /srv/other-name
{ touch /run/open; await test -e /run/go; echo '10.0.0.2 late' >&3; } 3>>/srv/other-name &
catalog site.yaml <<<'- { type: host, title: db, parameters: { ip: 10.0.0.9, target: /srv/hosts } }'
await test -e /run/open; watch_catalog site.yaml --interval 0.3
await sh -c "[ \$(grep -c ^Applied $LOG) -ge 3 ]"; said '/srv/hosts open for writing'
$TOOL status >/dev/null; echo "status: exit $?"
touch /run/go; await grep -q db /srv/hosts; entries hosts /srv/hosts
end_watch

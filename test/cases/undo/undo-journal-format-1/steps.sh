# A journal and a backup in format 1, written by hand. Every later release must take this run back.
STATE=/var/lib/catalog-agent; install -d -m 700 $STATE/{journal,backups}
echo new >/srv/f; ln -s f /srv/link; mkdir /srv/m; mount -t tmpfs tmpfs /srv/m
COPY=$(printf /srv/f | sha256sum | cut -c-32)-1700000000000-4
printf '%s\n' '{"version":1,"path":"/srv/f","uid":1,"gid":1,"mode":384,"parent":{"uid":0,"gid":0,"mode":493}}' old >"$STATE/backups/$COPY"
cat >$STATE/journal/7.jsonl <<END
{"version":1,"startedAt":"2023-11-14T22:13:20.000Z","command":"apply","catalog":{"file":"site.yaml"},"backupLimits":{"versions":10,"fileBytes":16777216,"totalBytes":268435456}}
{"kind":"refresh","resources":["Service[app]"]}
{"kind":"entry","resource":"File[/srv/f]","path":"/srv/f","place":"8:1 /srv/f","mount":"/","before":{"kind":"file","uid":1,"gid":1,"mode":384,"size":4},"after":{"kind":"file","content":"sha256:$(sha256sum </srv/f | cut -c-64)"},"copy":"$COPY"}
{"kind":"done","after":{"kind":"file","uid":0,"gid":0,"mode":420,"size":4}}
{"kind":"change","resource":"File[/srv/f]","what":"content"}
{"kind":"entry","resource":"File[/srv/link]","path":"/srv/link","place":"8:1 /srv/link","mount":"/","before":{"kind":"absent"},"after":{"kind":"link","target":"f"}}
{"kind":"done","after":{"kind":"link","uid":0,"gid":0,"target":"f"}}
{"kind":"command","resource":"Mount[/srv/m]","what":"ensure","reversal":{"type":"Mount","record":{"did":"mount","path":"/srv/m","depth":0,"entry":{"source":"tmpfs","target":"/srv/m","type":"tmpfs","options":"defaults","dump":0,"pass":0}}},"mounts":["/srv/m"]}
{"kind":"done"}
{"kind":"end","status":"changed"}
END
$TOOL history; undo; said 'Service[app]'; show /srv/{f,link}; mounted /srv/m

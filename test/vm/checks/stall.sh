# shellcheck shell=bash
# A server that stops in the middle of a run, after it has answered.
for version in 3 4.2; do
  share "stall$version"
  exportfs -ra
  rm -rf /run/ran /run/once /srv/unrelated
  catalog stall.yaml <<YAML
- { type: mount, title: /srv/stall, parameters: { ensure: mounted, device: "127.0.0.1:/export/stall$version", fstype: nfs, options: "vers=$version,hard" } }
- { type: file, title: /srv/stall/first, parameters: { content: x } }
- { type: exec, title: outage, parameters: { command: "/bin/echo outage >>/run/ran; systemctl stop nfs-server", onlyif: /bin/mkdir /run/once } }
- { type: file, title: [/srv/stall/second, /srv/stall/third], parameters: { content: x } }
- { type: exec, title: inside, parameters: { command: "/bin/echo inside >>/run/ran", cwd: /srv/stall } }
- { type: file, title: /srv/unrelated, parameters: { content: x } }
YAML
  check "NFS $version: the run ends" 6 "$(apply stall.yaml --probe-timeout 5)"
  check 'what lies on the share fails' 3 "$(count ': (File|Exec).*did not answer in')"
  check 'and so does the mount, in the final look' 1 "$(count ': Mount.*did not answer in')"
  check 'the rest is applied, and no command ran twice' 'x x outage' "$(cat "/export/stall$version/first") $(cat /srv/unrelated) $(xargs </run/ran)"
  check 'the report is written' 1 "$(grep -c '"status": "failed"' /var/lib/catalog-agent/last_run_report.json)"
  check 'the lock is free, and no child is left' '0 0' "$(find /run/catalog-agent -name run.lock | wc -l) $(pgrep -fc 'relay[.]js|^stat ')"
  systemctl start nfs-server
  await timeout 5 touch /srv/stall/back
  check 'once the server is back, the run converges' '2 x' "$(apply stall.yaml) $(cat "/export/stall$version/third")"
  catalog stall.yaml <<<'- { type: mount, title: /srv/stall, parameters: { ensure: absent } }'
  check 'and the share is retired' 2 "$(apply stall.yaml)"
done

# This time it stops while a large file is on its way.
share upload
exportfs -ra
head -c 200M /dev/urandom >/var/tmp/large
echo old >/export/upload/large
catalog upload.yaml <<'YAML'
- { type: mount, title: /srv/upload, parameters: { ensure: mounted, device: "127.0.0.1:/export/upload", fstype: nfs, options: "vers=3,hard" } }
- { type: file, title: /srv/upload/large, parameters: { source: /var/tmp/large } }
YAML
(
  until compgen -G '/export/upload/.catalog-agent-*' >/dev/null; do sleep 0.1; done
  systemctl stop nfs-server
) &
check 'a run that is cut off in a write ends, and the old file is whole' '6 old' "$(apply upload.yaml --probe-timeout 5) $(head -c 9 /export/upload/large)"
wait $!
systemctl start nfs-server
await timeout 5 touch /srv/upload/back
check 'the next run copies it' '2 same' "$(apply upload.yaml --probe-timeout 30) $(cmp -s /var/tmp/large /export/upload/large && echo same)"
catalog upload.yaml <<<'- { type: mount, title: /srv/upload, parameters: { ensure: absent } }'
check 'and that share is retired' 2 "$(apply upload.yaml)"
rm /var/tmp/large /export/upload/large

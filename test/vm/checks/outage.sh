# shellcheck shell=bash
# A stale handle, and a server that has stopped.
for name in v3 v4 old late stale; do share "$name"; done
exportfs -ra
nfs() { echo "- { type: mount, title: /srv/$1, parameters: { ensure: mounted, device: '127.0.0.1:/export/$1', fstype: nfs, options: '$2' } }"; }
retire() { echo "- { type: mount, title: /srv/$1, parameters: { ensure: absent } }"; }

catalog stale.yaml <<<"$(nfs stale vers=3,hard,noac)
- { type: file, title: /srv/stale/a, parameters: { content: x } }"
check 'a share that will go stale is mounted' 2 "$(apply stale.yaml)"
exportfs -u 127.0.0.1:/export/stale
sed -i '\|/export/stale|d' /etc/exports
rm -r /export/stale
exportfs -f
check 'a stale handle is reported as such' '4 1' "$(apply stale.yaml) $(count 'stale file handle')"
catalog stale.yaml <<<"$(retire stale)"
check 'and that share can be retired' 2 "$(apply stale.yaml)"

shares="$(nfs v3 vers=3,tcp,hard,intr,rw,bg)
$(nfs v4 vers=4.2,tcp,hard,intr,rw,bg)
- { type: file, title: [/srv/v3/a, /srv/v4/a], parameters: { content: x } }"
catalog up.yaml <<<"$shares
$(nfs old vers=3,hard)"
check 'shares are mounted while the server is up' 2 "$(apply up.yaml)"
echo precious >/srv/old/data
systemctl stop nfs-server

catalog down.yaml <<<"$shares
$(retire old)
$(nfs late vers=3,tcp,hard,bg)
- { type: file, title: [/srv/late/a, /srv/independent], parameters: { content: x } }"
# With rpcbind up and NFS down, the background mount gives up within seconds. Paused, it lasts as if the host were down.
until pkill -STOP -P 1 -x mount.nfs; do sleep 0.1; done &
pauser=$!
check 'with the server stopped, the run ends' 6 "$(apply down.yaml --probe-timeout 5)"
kill $pauser 2>/dev/null
check 'each dead share is reported once' 2 "$(count 'did not answer in')"
check 'the rest is applied' x "$(cat /srv/independent)"
check 'a dead share is retired, its data intact' '0 precious' "$(grep -c /srv/old /proc/mounts) $(cat /export/old/data)"
check 'a backgrounded mount keeps its line, and nothing is written beneath' '1 ' "$(grep -c /srv/late /etc/fstab) $(ls /srv/late)"
check 'the next run is not blocked' 4 "$(apply down.yaml --probe-timeout 5)"
check 'and leaves no second background mount, nor any probe' '1 0' "$(pgrep -c mount.nfs) $(pgrep -cx stat)"

systemctl start nfs-server
pkill -CONT -P 1 -x mount.nfs
await grep -q /srv/late /proc/mounts
await timeout 5 touch /srv/v4/back
check 'once the server is back, the run converges' '2 0' "$(apply down.yaml) $(apply down.yaml)"
catalog retire.yaml <<<"$(for name in v3 v4 late; do retire $name; done)"
check 'those shares are retired' 2 "$(apply retire.yaml)"

# One server of two stops. A copy from it purges nothing, a user's keys on it fail, and work on the other server goes on.
# The final look cannot confirm the file that was written there before the outage.
mkdir -p /srv/{export-a,export-b,a,b,copy}; mkdir /srv/export-a/tree; echo data | tee /srv/export-a/tree/one >/srv/copy/one
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export-a /srv/a & server=$!
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export-b /srv/b &
await mountpoint -q /srv/a; await mountpoint -q /srv/b
useradd -m -d /srv/a/ada ada; useradd -m -d /srv/b/bob bob; head -c 3000000 /dev/urandom >/srv/large
catalog site.yaml <<E
- { type: file, title: [/srv/a/first, /srv/b/first], parameters: { content: x } }
- { type: exec, title: outage, parameters: { command: /bin/kill -STOP $server } }
- { type: file, title: /srv/copy, parameters: { source: /srv/a/tree, recurse: true, purge: true } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, key: $A } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $B } }
- { type: file, title: /srv/b/large, parameters: { source: /srv/large } }
E
LIMIT=30 apply site.yaml --probe-timeout 2; log ^Error | cut -d: -f4; ls /srv/copy
cmp /srv/large /srv/export-b/large && stat -c %U /srv/export-b/bob/.ssh/authorized_keys
await bash -c '! pgrep -f "[r]elay.js"'; kill -CONT $server

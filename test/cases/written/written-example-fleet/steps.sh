# The example site, as each of its hosts. Empty packages, FUSE and a script stand in for nginx, NFS and systemd.
cp -r ../../../../examples/fleet /run/fleet; cd /run/fleet
for host in web01 web02 build01; do $TOOL validate site.yaml --facts facts/$host.yaml --var api_token=dummy; done
$TOOL compile site.yaml --facts facts/build01.yaml | jq -r '.resources[] | select(.type == "Package").title'
$TOOL compile site.yaml --facts facts/web02.yaml --var api_token=dummy --explain web.port
deb nginx 99; deb nfs-common 9:99; publish; mkdir /etc/nginx
sed -i 's/fstype: nfs/fstype: fuse.share/' roles/nfs_client.yaml
printf '#!/bin/sh\nmkdir -p "/srv/export/${1##*/}"; exec bindfs -o nosuid "/srv/export/${1##*/}" "$2"\n' >/sbin/mount.fuse.share; chmod +x /sbin/mount.fuse.share
sed -i 's|{ ensure: running }|{ ensure: running, provider: base, start: touch /run/nginx, restart: touch /run/nginx, status: test -e /run/nginx }|' roles/web.yaml
for host in web01 web02 build01; do
  hostname $host; echo "== $host"; apply site.yaml --var api_token=old; apply site.yaml --var api_token=old; cat /etc/motd
done
cat /etc/nginx/conf.d/blog.conf; ls /srv/nas /srv/www | xargs; keys ~bob/.ssh/authorized_keys
hostname web01; apply site.yaml --show-diff --vars <(echo "api_token: it's new") | sed 's|/dev/fd/[0-9]*|PIPE|'
said 's new'; (. /etc/shop.env; echo "$API_TOKEN")
apply site.yaml

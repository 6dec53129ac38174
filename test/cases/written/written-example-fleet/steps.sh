# The example site, as each of its hosts. FUSE stands in for NFS. The VM applies it with the real programs.
cp -r ../../../../examples/fleet /run/fleet; cd /run/fleet
for host in web01 web02 build01; do
  $TOOL validate site.yaml --facts facts/$host.yaml --vars data/stand-ins.yaml 2>/dev/null | cut -d, -f1
done
echo "commands of its own: $(grep -ri 'type: exec' . | wc -l)"
scratch_fleet old || exit
$TOOL compile site.yaml --facts facts/build01.yaml | jq -r '.resources[] | select(.type == "Package").title' | xargs
$TOOL compile site.yaml --facts facts/web02.yaml --explain web.port
sed -i 's/fstype: nfs/fstype: fuse.share/' roles/nfs_client.yaml
printf '#!/bin/sh\nmkdir -p "/srv/export/${1##*/}"; exec bindfs -o nosuid "/srv/export/${1##*/}" "$2"\n' >/sbin/mount.fuse.share; chmod +x /sbin/mount.fuse.share
for host in web01 web02 build01; do
  hostname $host; echo "== $host"; apply site.yaml; apply site.yaml; cat /etc/motd
done
cat /etc/nginx/conf.d/blog.conf; ls /srv/nas /srv/data/www | xargs; cut -d' ' -f2 ~bob/.ssh/authorized_keys | grep -cx "$B"
hostname web01; fleet_secrets "it's new"; apply site.yaml --show-diff
said 's new'; said 'PRIVATE KEY'; said 'Service[shop] refresh'; (. /etc/shop.env; echo "$API_TOKEN")
rm /etc/catalog-agent/identity; apply site.yaml

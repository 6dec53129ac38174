# On a small filesystem the oldest run's copies go, all of them, and no more than is needed.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=2m,mode=700 state /var/lib/catalog-agent
for run in a b c; do
  head -c 350k /dev/zero | tee /srv/${run}1 >/srv/${run}2
  catalog site.yaml <<<"- { type: file, title: [/srv/${run}1, /srv/${run}2], parameters: { ensure: absent } }"
  apply site.yaml
done
$TOOL restore --list | grep -o '/srv/.*' | xargs

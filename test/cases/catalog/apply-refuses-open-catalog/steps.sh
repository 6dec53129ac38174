# The first half of the catalog is valid, and would purge the file that the second half declares.
mkdir /srv/d; touch /srv/d/kept; mkfifo /run/go
{
  printf '%s\n' resources: '- { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }'
  read -r </run/go
  echo '- { type: file, title: /srv/d/kept, parameters: { ensure: file } }'
} >site.yaml &
await grep -q purge site.yaml
apply site.yaml
said 'has it open for writing'
echo >/run/go; wait
apply site.yaml
ls /srv/d

# A data file that has just been truncated would leave the defaults in force. One that is only being read is no obstacle.
cat >site.yaml <<'YAML'
variables: { port: 80 }
data: [host.json]
resources: [{ type: file, title: /srv/port, parameters: { content: "${{ port }}" } }]
YAML
exec 7>host.json
apply site.yaml
said 'host.json: process'
show /srv/port
echo '{"port": 8080}' >&7
exec 7>&- 8<site.yaml
apply site.yaml
show /srv/port

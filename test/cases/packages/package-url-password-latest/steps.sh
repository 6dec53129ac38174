# With `latest` the package is asked for its version too. No rpm is told the password, and a wrong one fails clearly.
serve; rpm_package tool 1-1; rpm_package tool 2-1; rpm -i /srv/rpms/tool-1-1.noarch.rpm 2>/dev/null
cp /srv/rpms/tool-2-1.noarch.rpm /run/www/tool.rpm
stand_in rpm <<<'echo "$*" >>/run/told; exec /usr/bin/rpm "$@"'
from() { catalog site.yaml <<<"- { type: package, title: tool, parameters: { provider: rpm, ensure: latest, source: 'http://ada:$1@127.0.0.1:8080/private/tool.rpm' } }"; }
from wrong-one; apply site.yaml; said 'status 401'; said wrong-one
from s3cr%40t; predicts site.yaml; apply site.yaml; rpms
grep -c -e --upgrade /run/told; grep -c ada: /run/told

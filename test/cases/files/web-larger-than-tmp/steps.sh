# A download needs room only once, where it is going. A dry run leaves no trace there, and one that does not fit leaves the old file.
serve; head -c 20M /dev/urandom >/run/www/image
mkdir /run/small /srv/disk; mount -t tmpfs -o size=4m small /run/small; mount -t tmpfs -o size=30m,mode=755 disk /srv/disk
export TMPDIR=/run/small
catalog site.yaml <<<'- { type: file, title: /srv/disk/image, parameters: { source: "http://127.0.0.1:8080/etag/image", owner: daemon } }'
before=$(stat -c %y /srv/disk); apply site.yaml --noop; [[ $(stat -c %y /srv/disk) == "$before" ]] && echo untouched
apply site.yaml; cmp /run/www/image /srv/disk/image; stat -c '%a %U %h' /srv/disk/image; apply site.yaml
cp /run/www/image /run/first; echo more >>/run/www/image
apply site.yaml; said 'no room'; cmp /run/first /srv/disk/image; ls -A /srv/disk
{ printf '#!/bin/sh\nexit 0\n'; head -c 8M /dev/zero; } >/run/www/tool
catalog tool.yaml <<<'- { type: file, title: /srv/tool, parameters: { source: "http://127.0.0.1:8080/gzip/tool", mode: "0755", validate_cmd: "/usr/bin/env %" } }'
apply tool.yaml; cmp /run/www/tool /srv/tool

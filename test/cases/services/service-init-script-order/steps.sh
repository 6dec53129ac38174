# systemctl answers for init scripts first, and can be told not to say so. Each service must still get its own answer.
printf '%s\n' '#!/bin/sh' '### BEGIN INIT INFO' '# Provides: old' '# Required-Start:' '# Required-Stop:' \
  '# Default-Start: 2 3 4 5' '# Default-Stop: 0 1 6' '### END INIT INFO' >/etc/init.d/old
chmod +x /etc/init.d/old; update-rc.d old defaults
printf '[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n' >/lib/systemd/system/new.service
catalog site.yaml <<<'- { type: service, title: [new, old], parameters: { enable: true } }'
SYSTEMD_LOG_LEVEL=warning apply site.yaml
systemctl is-enabled new

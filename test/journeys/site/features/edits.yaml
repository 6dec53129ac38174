resources:
  - { type: host, title: db1, parameters: { ip: 192.0.2.11 } }
  - { type: file_line, title: limit, parameters: { path: /etc/vendor.conf, line: limit=9, match: ^limit= } }
  - { type: ini_setting, title: pool, parameters: { path: /etc/vendor.ini, section: db, setting: pool, value: "5" } }
  - { type: cron, title: sweep, parameters: { command: /bin/true, user: ada, hour: 3, minute: 0 } }
  - { type: environment_variable, title: SHOP_STAGE, parameters: { value: prod } }

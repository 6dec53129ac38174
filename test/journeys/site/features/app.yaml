defines:
  credentials:
    parameters: { password: {} }
    resources:
      - { type: file, title: "/etc/shop/${{ title }}.env", parameters: { content: "PASSWORD=${{ password }}\n" } }
resources:
  - { type: file, title: /etc/shop, parameters: { ensure: directory } }
  - type: file
    title: /etc/shop/app.conf
    parameters:
      content: ${{ "../templates/app.conf.liquid" | render }}
      notify: Exec[reload]
  - { type: credentials, title: db, parameters: { password: "${{ db_password }}" } }
  - { type: file, title: /etc/shop/token, parameters: { group: shop, content: !sensitive inline-t0ken-value } }
  - type: exec
    title: reload
    parameters:
      command: /bin/cp /etc/shop/app.conf /run/loaded.conf
      undo: /bin/cp /etc/shop/app.conf /run/loaded.conf || /bin/rm /run/loaded.conf
      refreshonly: true
  - { type: check, title: shop is configured, parameters: { command: /bin/grep -q shop01 /run/loaded.conf } }

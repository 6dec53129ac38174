# Every stage times every client times every application.
variables:
  stages: [dev, prod]
  clients: [acme, globex]
  apps: [shop, blog]
defaults:
  file: { ensure: directory, group: adm, mode: 0750 }
resources:
  - type: file
    title:
      - /srv/logs
      - /srv/logs/${{ stage }}
      - /srv/logs/${{ stage }}/${{ client }}-${{ app }}
    for_each:
      stage: ${{ stages }}
      client: ${{ clients }}
      app: ${{ apps }}

roles: []
stage: prod
admins:
  ada: { uid: 2001, key: AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC }
web:
  port: 80
  sites:
    shop: { names: [shop.example.test, www.example.test] }
nfs:
  server: nas.example.test
  shares: [media]

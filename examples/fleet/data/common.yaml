roles: []
stage: prod
people:
  ada:
    uid: 2001
    sudo: passwordless
    keys: [ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC]
  # Carl has left.
  carl: { uid: 2003, ensure: locked }
sysctl:
  vm.swappiness: 10
data_disk: /dev/disk/by-id/virtio-data
vendor: { url: "https://apt.example.test/debian", suite: stable }
shop:
  version: 1.4.2
  releases: https://releases.example.test/shop
  sha256: 5891b5b522d5df086d0ff0b110fbd9d21bb4fc7163af34d08286a2e846f6be03
  port: 9000
web:
  port: 443
  sites:
    shop: { names: [shop.example.test, www.example.test], api: true }
nfs:
  server: nas.example.test
  shares: [media]

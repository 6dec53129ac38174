# One key, under one name, in several accounts. The second loop ranges over a value of the first.
variables:
  machines:
    build-server:
      key: AAAAC3NzaC1lZDI1NTE5AAAAIJ0D2d20du1mNGcSz2fOhztZyg82d89532a83dvnKc6A
      accounts: [deploy, archiver]
    monitor:
      key: AAAAC3NzaC1lZDI1NTE5AAAAILATaik5Aa6SR6+POAdl1SHEwJ0RK82L+8f7bRADyVHV
      accounts: [deploy]
resources:
  - type: user
    title: [deploy, archiver]
    parameters: { ensure: present, managehome: true, purge_ssh_keys: true }
  - type: ssh_authorized_key
    title: ${{ machine.key }} as ${{ account }}
    for_each:
      machine: ${{ machines }}
      account: ${{ machine.value.accounts }}
    parameters:
      name: ${{ machine.key }}
      user: ${{ account }}
      key: ${{ machine.value.key }}

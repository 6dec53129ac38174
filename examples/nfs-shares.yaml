# Many NFS shares, each with an owner. Moving a name from `shares` to `retired` unmounts it and
# removes its line and its mount point; its data stays on the server.
variables:
  server: nas.example.test
  shares:
    projects: { owner: root, group: staff, mode: 2775 }
    builds: { owner: daemon, group: daemon, mode: 0755 }
    media: { owner: www-data, group: www-data, mode: 0750 }
    backups: { owner: backup, group: backup, mode: 0700 }
    reports: { owner: root, group: adm, mode: 0750 }
    scratch: { owner: root, group: root, mode: 1777 }
  retired: [archive-2019]

resources:
  - type: mount
    title: /srv/nas/${{ share.key }}
    for_each: { share: "${{ shares }}" }
    parameters:
      ensure: mounted
      device: ${{ server }}:/export/${{ share.key }}
      fstype: nfs
      options: tcp,hard,intr,rw,bg
  - type: file
    title: /srv/nas/${{ share.key }}
    for_each: { share: "${{ shares }}" }
    parameters:
      ensure: directory
      owner: ${{ share.value.owner }}
      group: ${{ share.value.group }}
      mode: ${{ share.value.mode }}

  - type: ${{ type }}
    title: /srv/nas/${{ share }}
    for_each: { share: "${{ retired }}", type: [mount, file] }
    parameters: { ensure: absent }

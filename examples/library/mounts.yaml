# Nothing here is applied until a catalog realizes it.
variables:
  volumes: { cache: 64m, sessions: 16m, uploads: 256m }
resources:
  - type: group
    title: volumes
    virtual: true
    parameters: { ensure: present, system: true }
  - type: file
    title: /srv/${{ volume.key }}
    for_each: { volume: "${{ volumes }}" }
    virtual: true
    parameters: { ensure: directory, group: volumes, mode: 0770, require: "Group[volumes]" }
  - type: mount
    title: /srv/${{ volume.key }}
    for_each: { volume: "${{ volumes }}" }
    virtual: true
    parameters:
      ensure: mounted
      device: tmpfs
      fstype: tmpfs
      options: size=${{ volume.value }}
      require: File[/srv/${{ volume.key }}]

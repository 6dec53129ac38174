defines:
  person:
    parameters: { uid: {}, key: {} }
    resources:
      - { type: group, title: shop, parameters: { ensure: present, gid: 2100 } }
      - type: user
        title: ${{ title }}
        parameters: { uid: "${{ uid }}", groups: [shop], shell: /bin/bash, managehome: true, purge_ssh_keys: true }
      - type: ssh_authorized_key
        title: ${{ title }}@laptop
        parameters: { user: "${{ title }}", key: "${{ key }}" }
resources:
  - type: person
    title: ${{ person.key }}
    for_each: { person: "${{ people }}" }
    parameters: { uid: "${{ person.value.uid }}", key: "${{ person.value.key }}" }

# What every host has.
defines:
  base:
    resources:
      - type: file
        title: /etc/motd
        parameters: { content: '${{ "../templates/motd.liquid" | render }}' }
      - type: user
        title: ${{ admin.key }}
        for_each: { admin: "${{ admins }}" }
        parameters: { ensure: present, uid: "${{ admin.value.uid }}", managehome: true, purge_ssh_keys: true }
      - type: ssh_authorized_key
        title: ${{ admin.key }}
        for_each: { admin: "${{ admins }}" }
        parameters: { user: "${{ admin.key }}", type: ssh-ed25519, key: "${{ admin.value.key }}" }

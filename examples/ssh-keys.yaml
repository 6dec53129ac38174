# Moves every account's keys to a store that only root can write, and leaves deploy with exactly
# the key declared here. On a real host, declare everyone's keys first: sshd stops reading ~/.ssh.
# The private halves of the keys in these examples were thrown away.
resources:
  - type: file
    title: /etc/ssh/sshd_config.d/keys.conf
    parameters: { content: "AuthorizedKeysFile /etc/ssh/keys/%u\n" }
  - type: user
    title: deploy
    parameters: { ensure: present, managehome: true, purge_ssh_keys: true }
  - type: ssh_authorized_key
    title: build server
    parameters:
      user: deploy
      key: AAAAC3NzaC1lZDI1NTE5AAAAIJ0D2d20du1mNGcSz2fOhztZyg82d89532a83dvnKc6A
      options: [restrict, 'from="192.0.2.0/24"']
  - type: ssh_authorized_key
    title: lost laptop
    parameters:
      ensure: absent
      user: root
      key: AAAAC3NzaC1lZDI1NTE5AAAAIAESSIWcQHu7Gr6H+5K94yYX64JplLGcSzb0YUN2520b

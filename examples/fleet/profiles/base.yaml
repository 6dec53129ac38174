# What every host has.
include:
  - library: [person, nftables_ruleset]
variables:
  ssh_service: { Debian: ssh, RedHat: sshd }
defines:
  base:
    variables:
      ssh: ${{ ssh_service[facts.os.family] }}
    resources:
      - type: file
        title: /etc/motd
        parameters: { content: '${{ "../templates/motd.liquid" | render }}' }
      - { type: package, title: [sudo, nftables] }
      - type: person
        title: ${{ person.key }}
        for_each: { person: "${{ people }}" }
        parameters: ${{ person.value }}
      # Passwords are turned off only once the keys are in place.
      - type: sshd_config
        title: PasswordAuthentication
        parameters: { value: no, require: { type: person }, notify: "Service[${{ ssh }}]" }
      - { type: service, title: "${{ ssh }}", parameters: { ensure: running, on_refresh: reload } }
      - type: sysctl
        title: ${{ setting.key }}
        for_each: { setting: "${{ sysctl }}" }
        parameters: { value: "${{ setting.value }}", target: /etc/sysctl.d/60-site.conf }
      - type: nftables_ruleset
        title: firewall
        parameters: { content: '${{ "../templates/firewall.liquid" | render }}' }

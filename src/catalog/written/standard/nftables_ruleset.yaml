x-root: &root { owner: root, group: root, mode: null }
x-command:
  &command { provider: shell, path: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", user: null }
defines:
  nftables_ruleset:
    description: The host's whole firewall, which nft must accept. It is loaded now and at boot.
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      content:
        default: null
        required_when: { ensure: present }
        matches: '[^]*\b(table|include)\b[^]*'
        takes: rules for nft, with at least one table
    variables:
      family: '${{ facts.os.family | default: "Debian" }}'
      paths: { RedHat: /etc/sysconfig/nftables.conf }
      path: '${{ paths[family] | default: "/etc/nftables.conf" }}'
    resources:
      - type: file
        title: ${{ path }}
        when: { ensure: present }
        behind: Package[nftables]
        parameters:
          <<: *root
          # nft loads a file in one transaction, so the host is never without rules.
          content: "flush ruleset\n\n${{ content | rstrip }}\n"
          validate_cmd: /usr/sbin/nft -c -f %
      - type: service
        title: nftables
        when: { ensure: present }
        parameters: { ensure: running, enable: true, on_refresh: reload, subscribe: "File[${{ path }}]" }
      - type: exec
        title: load the flushed ruleset
        when: { ensure: present }
        parameters:
          <<: *command
          command: nft -f ${{ path }}
          onlyif: systemctl is-active -- nftables && tables=$(nft list tables) && test -z "$tables" || exit 1
          require: Service[nftables]
      # Stopping the unit flushes the rules.
      - type: service
        title: nftables
        when: { ensure: absent }
        parameters: { ensure: stopped, enable: false }
      - type: file
        title: ${{ path }}
        when: { ensure: absent }
        parameters: { ensure: absent, require: "Service[nftables]" }

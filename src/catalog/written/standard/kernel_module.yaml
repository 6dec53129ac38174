x-root: &root { owner: root, group: root, mode: null }
x-command:
  &command { provider: shell, path: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", user: null }
defines:
  kernel_module:
    description: A module that is loaded now and at boot, or one that is kept out.
    title: { matches: '\w[\w-]*', takes: a module's name }
    parameters:
      ensure: { default: present, one_of: [present, absent, blacklisted] }
      options:
        default: []
        type: list
        matches: '[\w.-]+(=[^\s"\\]*|="[^"\\\n]*")?'
        takes: NAME=value, or a list of them
    variables:
      # The kernel takes '-' for '_'.
      module: '${{ title | replace: "-", "_" }}'
      loaded: test -e /sys/module/${{ module }}/initstate
      settings: /etc/modprobe.d/catalog-agent-${{ module }}.conf
      at_boot: /etc/modules-load.d/catalog-agent-${{ module }}.conf
    resources:
      # First, so that an undo loads it last, with its options back.
      - type: exec
        title: unload ${{ module }}
        when: { ensure: { not: present } }
        parameters:
          <<: *command
          command: modprobe -r ${{ module }}
          onlyif: ${{ loaded }}
          undo: modprobe ${{ module }}
      - type: file
        title: ${{ settings }}
        when: { ensure: blacklisted }
        behind: Package[kmod]
        # 'blacklist' alone stops only the loading by an alias.
        parameters: { <<: *root, content: "blacklist ${{ module }}\ninstall ${{ module }} /bin/false\n" }
      - type: file
        title: ${{ settings }}
        when: ${{ ensure == "present" and options.size > 0 }}
        behind: Package[kmod]
        parameters:
          <<: *root
          content: |
            options ${{ module }} ${{ options | join: " " }}
      - type: file
        title: ${{ settings }}
        when: ${{ ensure == "absent" or (ensure == "present" and options.size == 0) }}
        parameters: { ensure: absent }
      - type: exec
        title: load ${{ module }}
        when: { ensure: present }
        behind: Package[kmod]
        parameters:
          <<: *command
          command: modprobe ${{ module }}
          # For one that is built in, or loaded under its real name, modprobe has nothing to do.
          unless: ${{ loaded }} || { steps=$(modprobe -nv ${{ module }}) && test -z "$steps"; } || exit 1
          undo: modprobe -r ${{ module }}
          require: File[${{ settings }}]
      - type: file
        title: ${{ at_boot }}
        when: { ensure: present }
        parameters: { <<: *root, content: "${{ module }}\n", require: "Exec[load ${{ module }}]" }
      - { type: file, title: "${{ at_boot }}", when: { ensure: { not: present } }, parameters: { ensure: absent } }

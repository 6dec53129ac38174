defines:
  sudo_rule:
    description: A file in /etc/sudoers.d, which visudo must accept.
    title: { matches: '\w[\w.@-]*', takes: "a name of letters, digits, '_', '.', '@' and '-'" }
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      content: { default: null, type: text, excludes: commands }
      users:
        {
          default: "${{ title }}",
          type: list,
          matches: '%?\w[\w.@ -]*',
          takes: "a user, a %group or ALL, or a list of them",
        }
      commands:
        default: null
        required_when: { ensure: present, content: null }
        type: list
        matches: 'ALL|(/|sudoedit /)[^\\\x00-\x1f]*'
        takes: ALL or a command with its whole path, or a list of them, on one line and with no backslash
        description: give 'commands', which may be ALL, or the whole rule as 'content'
      run_as: { default: root, matches: '\w[\w.@-]*', takes: a user's name or ALL }
      password: { default: true, type: boolean }
    variables:
      # sudo passes over a file with a dot in its name.
      path: '/etc/sudoers.d/${{ title | replace: ".", "_" }}'
    resources:
      - type: file
        title: ${{ path }}
        when: { ensure: present }
        behind: ["Package[sudo]", "Package[sudo-ldap]"]
        parameters:
          owner: root
          group: root
          mode: 0440
          content: ${{ "sudoers.liquid" | render }}
          validate_cmd: /usr/sbin/visudo -cf %
      - { type: file, title: "${{ path }}", when: { ensure: absent }, parameters: { ensure: absent } }

include: { library: systemd_unit }
defines:
  systemd_timer:
    description: A command that systemd runs at set times.
    title: { matches: '\w[\w.-]*', takes: "a name of letters, digits, '_', '.' and '-'" }
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      command:
        { default: null, required_when: { ensure: present }, type: text, matches: '\s*\S[^]*', takes: a command line }
      on_calendar:
        default: null
        required_when: { ensure: present }
        type: list
        matches: '[\w*][\w*:,./~+ -]*'
        takes: a time such as 'daily' or 'Mon 03:00', or a list of them
      user: { default: root, matches: '\w[\w.@-]*', takes: a user's name }
      random_delay: { default: 0, matches: '\d[\w. ]*', takes: a span of time such as 15min }
      persistent: { default: true, type: boolean }
    variables:
      script: /etc/systemd/system/${{ title }}.sh
    resources:
      # Anyone can see a unit's command line, and the command may hold a secret.
      - type: file
        title: ${{ script }}
        when: { ensure: present }
        parameters: { owner: "${{ user }}", group: root, mode: 0400, content: "${{ command }}\n" }
      - type: systemd_unit
        title: ${{ title }}.service
        when: { ensure: present }
        parameters:
          state: unmanaged
          content: ${{ "timer-service.liquid" | render }}
          require: File[${{ script }}]
      - type: systemd_unit
        title: ${{ title }}.timer
        when: { ensure: present }
        parameters: { content: '${{ "timer.liquid" | render }}', require: "Systemd_unit[${{ title }}.service]" }
      - type: systemd_unit
        title: ${{ title }}.timer
        when: { ensure: absent }
        parameters: { ensure: absent }
      - type: systemd_unit
        title: ${{ title }}.service
        when: { ensure: absent }
        parameters: { ensure: absent, state: unmanaged, require: "Systemd_unit[${{ title }}.timer]" }
      - type: file
        title: ${{ script }}
        when: { ensure: absent }
        parameters: { ensure: absent, require: "Systemd_unit[${{ title }}.service]" }

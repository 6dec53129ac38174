x-root: &root { owner: root, group: root, mode: null }
x-command:
  &command { provider: shell, path: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", user: null }
defines:
  systemd_dropin:
    description: Settings that override those of a unit, which is restarted if it runs.
    title:
      matches: '\w[\w:.@\\-]*\.(service|socket|timer|target|mount|automount|path|swap|slice)/\w[\w.-]*'
      takes: a unit's whole name and a name for the drop-in, such as nginx.service/limits
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      source: { default: null, type: source, excludes: content }
      content:
        default: null
        type: text
        required_when: { ensure: present, source: null }
        description: give the text as 'content', or its file as 'source'
      restart: { default: true, type: boolean }
    variables:
      unit: '${{ title | split: "/" | first }}'
      quoted: ${{ unit | shell_quote }}
      name: '${{ title | append: "/" | remove: ".conf/" | split: "/" | last }}'
      path: /etc/systemd/system/${{ unit }}.d/${{ name }}.conf
      services: ["Service[${{ unit }}]", 'Service[${{ unit | remove: ".service" }}]']
    resources:
      - type: file
        title: ${{ path }}
        when: { ensure: present }
        parameters: { <<: *root, content: "${{ content }}", source: "${{ source }}", parents: true }
      - { type: file, title: "${{ path }}", when: { ensure: absent }, parameters: { ensure: absent } }
      - type: exec
        title: reload systemd for ${{ title }}
        ahead_of: ${{ services }}
        parameters:
          <<: *command
          command: systemctl daemon-reload
          onlyif: test -d /run/systemd/system
          refreshonly: true
          subscribe: File[${{ path }}]
      - type: exec
        title: restart for ${{ title }}
        when: ${{ restart }}
        ahead_of: ${{ services }}
        parameters:
          <<: *command
          command: systemctl restart -- ${{ quoted }} && sleep 0.5 && systemctl is-active -- ${{ quoted }}
          onlyif: systemctl is-active -- ${{ quoted }}
          # The drop-in may have killed it, and it may have gone with its package.
          undo: >-
            systemctl cat -- ${{ quoted }} >/dev/null || exit 0;
            systemctl reset-failed -- ${{ quoted }}; systemctl restart -- ${{ quoted }}
          refreshonly: true
          subscribe: File[${{ path }}]
          require: Exec[reload systemd for ${{ title }}]

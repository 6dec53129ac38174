x-root: &root { owner: root, group: root, mode: null }
x-command:
  &command { provider: shell, path: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", user: null }
defines:
  systemd_unit:
    description: A unit's file, with the unit running and enabled, and restarted when the file changes.
    title:
      {
        matches: '\w[\w:.@\\-]*\.(service|socket|timer|target|mount|automount|path|swap|slice)',
        takes: "a unit's whole name, such as app.service",
      }
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      source: { default: null, type: source, excludes: content }
      content:
        default: null
        type: text
        required_when: { ensure: present, source: null }
        description: give the text as 'content', or its file as 'source'
      state: { default: running, one_of: [running, stopped, unmanaged] }
    variables:
      path: /etc/systemd/system/${{ title }}
      service: '${{ title | append: "/" | remove: ".service/" | remove: "/" }}'
      is_template: ${{ title contains "@." }}
      managed: ${{ state != "unmanaged" and is_template == false }}
    resources:
      - type: service
        title: ${{ service }}
        when: { ensure: absent, managed: true }
        parameters: { ensure: stopped, enable: false, before: "File[${{ path }}]" }
      - type: file
        title: ${{ path }}
        when: { ensure: present }
        parameters: { <<: *root, content: "${{ content }}", source: "${{ source }}" }
      - { type: file, title: "${{ path }}", when: { ensure: absent }, parameters: { ensure: absent } }
      - type: exec
        title: reload systemd for ${{ title }}
        ahead_of: Service[${{ service }}]
        parameters:
          <<: *command
          command: systemctl daemon-reload
          onlyif: test -d /run/systemd/system
          refreshonly: true
          subscribe: File[${{ path }}]
      - type: service
        title: ${{ service }}
        when: { ensure: present, managed: true }
        parameters:
          ensure: ${{ state }}
          enable: ${{ state == "running" }}
          subscribe: File[${{ path }}]

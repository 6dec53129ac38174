include: { library: sudo_rule }
defines:
  person:
    description: Someone's account, keys, groups and sudo, from joining to leaving.
    title: { matches: '\w[\w.@-]*', takes: a user's name }
    parameters:
      ensure: { default: present, one_of: [present, locked, absent] }
      uid: { default: null, matches: '\d+', takes: a number }
      comment: { default: null, matches: '[^:\n]*', takes: "one line without ':'" }
      shell: { default: /bin/bash, matches: '/[^:\n]*', takes: an absolute path }
      groups: { default: null, type: list }
      password: { default: null, type: text }
      keys:
        default: null
        type: list
        matches: '(ssh|ecdsa|sk)-[\w@.-]+ +AAAA[A-Za-z0-9+/=]+( .*)?\s*'
        takes: the line of a .pub file, or a list of them
      sudo: { default: false, one_of: [true, false, passwordless] }
      remove_home: { default: false, type: boolean }
    variables:
      has_sudo: ${{ ensure == "present" and sudo != false }}
      secret_keys: ${{ keys | json | is_secret }}
      # sudo goes by the last rule that matches, so the general one must sort first.
      rule: 00-person-${{ title }}
    resources:
      # First and by itself, so that no trouble with the account leaves the right in place.
      - { type: sudo_rule, title: "${{ rule }}", when: { has_sudo: false }, parameters: { ensure: absent } }
      - type: user
        title: ${{ title }}
        when: { ensure: present }
        parameters:
          ensure: present
          uid: ${{ uid }}
          comment: ${{ comment }}
          shell: ${{ shell }}
          groups: ${{ groups }}
          membership: inclusive
          password: ${{ password }}
          expiry: absent
          managehome: true
          purge_ssh_keys: ${{ keys != nil }}
      - type: ssh_authorized_key
        title: '${{ title }}-${{ key | split: " " | slice: 1 | first | sha256 | slice: 0, 8 }}'
        for_each: { key: "${{ keys }}" }
        when: ${{ ensure == "present" and secret_keys == false }}
        parameters: &key { user: "${{ title }}", key: "${{ key | strip }}" }
      # A title cannot be made from a secret.
      - type: ssh_authorized_key
        title: ${{ title }}-${{ forloop.index }}
        for_each: { key: "${{ keys }}" }
        when: ${{ ensure == "present" and secret_keys }}
        parameters: *key
      - type: sudo_rule
        title: ${{ rule }}
        when: ${{ has_sudo }}
        parameters:
          users: ${{ title }}
          commands: ALL
          run_as: ALL
          password: ${{ sudo != "passwordless" }}
          require: User[${{ title }}]
      - type: user
        title: ${{ title }}
        when: { ensure: locked }
        parameters:
          ensure: present
          uid: ${{ uid }}
          shell: /usr/sbin/nologin
          groups: []
          membership: inclusive
          password: "!"
          expiry: 1970-01-02
          # A host that never had the account gets a home too, in case its owner returns.
          managehome: true
          purge_ssh_keys: true
      - type: user
        title: ${{ title }}
        when: { ensure: absent }
        parameters: { ensure: absent, managehome: "${{ remove_home }}", purge_ssh_keys: true }

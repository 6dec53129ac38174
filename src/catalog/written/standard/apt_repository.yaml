x-root: &root { owner: root, group: root, mode: null }
x-command:
  &command { provider: shell, path: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", user: null }
defines:
  apt_repository:
    description: A source of packages with its key and pin. apt's lists are refreshed before any package.
    title: { matches: '\w[\w.-]*', takes: "a name of letters, digits, '_', '.' and '-'" }
    parameters:
      ensure: { default: present, one_of: [present, absent] }
      url:
        default: null
        required_when: { ensure: present }
        # apt's file of logins has no way to quote a space.
        matches: '(?![^/]*//[^/]*%(?!2[1-9a-fA-F]|[3-9a-fA-F][0-9a-fA-F])[^/]*@)[a-z][a-z+]*:\S+'
        takes: a URL, whose login has no space and has '%' only in escapes such as %25
      suites: { default: null, type: list, matches: '[^\s#]+', takes: "a word, or a list of words" }
      components: { default: main, type: list, matches: '[^\s#]+', takes: "a word, or a list of words" }
      architectures: { default: [], type: list, matches: '[\w-]+', takes: "a word, or a list of words" }
      key_source: { default: null, type: source, excludes: key }
      key_checksum: { default: null, matches: "[0-9a-fA-F]{32,128}", takes: a checksum in hexadecimal }
      key:
        default: null
        required_when: { ensure: present, key_source: null }
        matches: '\s*-----BEGIN PGP PUBLIC KEY BLOCK-----[^]*'
        takes: a public key as 'gpg --export --armor' prints it
        description: give the signing key as 'key', or its file or URL as 'key_source'
      key_format: { default: null, one_of: [asc, gpg] }
      pin: { default: null, matches: '-?[1-9]\d{0,3}', takes: a priority such as 100 or -1 }
      pin_packages: { default: "*", type: list, matches: '[^\s#]+', takes: "a name or a pattern, or a list of them" }
      pin_by: { default: null, matches: "(origin|release|version) .+", takes: "a line such as 'release o=Vendor'" }
    variables:
      present: ${{ ensure == "present" }}
      ending: '${{ key_source | default: "key.asc" | split: "?" | first | split: "." | last }}'
      formats: { gpg: gpg }
      guessed: '${{ formats[ending] | default: "asc" }}'
      format: "${{ key_format | default: guessed }}"
      keyring: /etc/apt/keyrings/${{ title }}.${{ format }}
      sources: /etc/apt/sources.list.d/${{ title }}.sources
      preferences: /etc/apt/preferences.d/${{ title }}.pref
      logins: /etc/apt/auth.conf.d/${{ title }}.conf
      authority: '${{ url | default: "" | split: "://" | slice: 1 | join: "" | append: "/." | split: "/" | first }}'
      host: '${{ authority | split: "@" | last | default: "" }}'
      login: "${{ authority | remove_last: host }}"
      address: '${{ url | default: "" | remove_first: login }}'
      # A secret URL with no login may have a token in its path.
      marked: ${{ url | is_secret }}
      private: ${{ marked and login == "" }}
      update: apt-get -q -o APT::Update::Error-Mode=any update
    resources:
      - type: file
        title: ${{ keyring }}
        when: ${{ present }}
        # apt checks signatures as its own user.
        parameters:
          <<: *root
          ensure: file
          mode: 0644
          parents: true
          content: ${{ key }}
          source: ${{ key_source }}
          checksum_value: ${{ key_checksum }}
      - type: file
        title: ${{ logins }}
        when: ${{ present and login != "" }}
        sensitive_parameters: [content]
        parameters:
          <<: *root
          mode: 0600
          parents: true
          content: ${{ "apt-auth.liquid" | render }}
          before: File[${{ sources }}]
          notify: Exec[refresh apt for ${{ title }}]
      - type: file
        title: ${{ sources }}
        when: ${{ present and private == false }}
        parameters: &sources
          <<: *root
          mode: 0644
          content: ${{ "apt-sources.liquid" | render }}
          require: File[${{ keyring }}]
      - type: file
        title: ${{ sources }}
        when: ${{ present and private }}
        parameters: { <<: *sources, mode: 0600 }
      - type: file
        title: ${{ preferences }}
        when: ${{ present and pin != nil }}
        ahead_of: { type: package }
        parameters: { <<: *root, mode: 0644, content: '${{ "apt-pin.liquid" | render }}' }
      - type: file
        title: ${{ preferences }}
        when: ${{ pin == nil or ensure == "absent" }}
        ahead_of: { type: package }
        parameters: { ensure: absent }
      - type: exec
        title: refresh apt for ${{ title }}
        when: ${{ present }}
        ahead_of: { type: package }
        parameters:
          <<: *command
          # Another repository's outage is not this one's failure. After an undo, there may be no file to ask about.
          command: >-
            ${{ update }} || test ! -e ${{ sources }} ||
            ${{ update }} --no-list-cleanup -o Dir::Etc::SourceParts=- -o Dir::Etc::SourceList=${{ sources }}
          # apt prints parts of the URL. If that is a secret, this makes the output one too.
          environment: REPOSITORY=${{ address }}
          refreshonly: true
          subscribe: ["File[${{ keyring }}]", "File[${{ sources }}]"]
      - type: file
        title:
          - ${{ sources }}
          - ${{ logins }}
          - /etc/apt/keyrings/${{ title }}.asc
          - /etc/apt/keyrings/${{ title }}.gpg
        when: { ensure: absent }
        ahead_of: { type: package }
        parameters: { ensure: absent }

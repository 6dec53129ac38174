# The application. A new version is unpacked beside the old one, and the unit then moves over to it.
include:
  - library: [apt_repository, systemd_unit]
variables:
  # Empty, so that the catalog is refused unless the host's encrypted file gives it.
  api_token: !sensitive
defines:
  shop:
    variables:
      program: /opt/shop-${{ shop.version }}/bin/shop
    resources:
      - type: apt_repository
        title: vendor
        parameters:
          { url: "${{ vendor.url }}", suites: "${{ vendor.suite }}", key_source: ../files/vendor.asc, pin: 100 }
      - { type: package, title: vendor-runtime }
      - { type: user, title: shop, parameters: { system: true, home: /nonexistent, shell: /usr/sbin/nologin } }
      - type: file
        title: /srv/data/state/shop
        parameters: { ensure: directory, owner: shop, mode: 0750, parents: true }
      - type: archive
        title: /var/cache/shop-${{ shop.version }}.tar.gz
        parameters:
          source: ${{ shop.releases }}/shop-${{ shop.version }}.tar.gz
          checksum: ${{ shop.sha256 }}
          extract: true
          extract_path: /opt
          creates: ${{ program }}
      - type: file
        title: /etc/shop.env
        parameters:
          mode: 0600
          content: ${{ "../templates/shop.env.liquid" | render }}
          notify: Service[shop]
      - type: systemd_unit
        title: shop.service
        parameters:
          content: ${{ "../templates/shop.service.liquid" | render }}
          require:
            - Package[vendor-runtime]
            - File[/srv/data/state/shop]
            - Archive[/var/cache/shop-${{ shop.version }}.tar.gz]

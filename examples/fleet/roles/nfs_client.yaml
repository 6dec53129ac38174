variables:
  nfs_package: { Debian: nfs-common, RedHat: nfs-utils }
defines:
  nfs_client:
    resources:
      - { type: package, title: "${{ nfs_package[facts.os.family] }}" }
      - { type: file, title: /srv/nas, parameters: { ensure: directory } }
      - type: mount
        title: /srv/nas/${{ share }}
        for_each: { share: "${{ nfs.shares }}" }
        parameters:
          ensure: mounted
          device: ${{ nfs.server }}:/export/${{ share }}
          fstype: nfs
          require: Package[${{ nfs_package[facts.os.family] }}]
          options: '${{ nfs.options | default: "nosuid" | join: "," }}'

variables:
  tls_key: !sensitive
  expiry_by_stage: { prod: 7d, test: off }
defines:
  web:
    resources:
      # Only a blank disk is ever formatted.
      - { type: filesystem, title: "${{ data_disk }}", parameters: { fs_type: ext4 } }
      - type: mount
        title: /srv/data
        parameters: { ensure: mounted, device: "${{ data_disk }}", fstype: ext4, options: "nodev,nofail", pass: 2 }
      - { type: shop, title: shop }
      - { type: package, title: nginx }
      - type: file
        title: /srv/data/www/${{ site }}/index.html
        for_each: { site: "${{ web.sites | keys }}" }
        parameters: { content: "Welcome to the ${{ site }}\n", parents: true }
      - type: file
        title: /etc/nginx/site.crt
        parameters: { source: ../files/site.crt, require: "Package[nginx]", notify: "Service[nginx]" }
      - type: file
        title: /etc/nginx/site.key
        parameters: { content: "${{ tls_key }}", mode: 0600, require: "Package[nginx]", notify: "Service[nginx]" }
      - type: file
        title: /etc/nginx/conf.d/${{ site.key }}.conf
        for_each: { site: "${{ web.sites }}" }
        parameters:
          content: ${{ "../templates/nginx-site.liquid" | render }}
          validate_cmd: /usr/sbin/nginx -t
          require: ["File[/etc/nginx/site.crt]", "File[/etc/nginx/site.key]"]
          notify: Service[nginx]
      - { type: service, title: nginx, parameters: { ensure: running, enable: true, on_refresh: reload } }

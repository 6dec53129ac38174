variables:
  # Empty, so that a web host's catalog is refused unless `--vars` gives it. What replaces it is secret too.
  api_token: !sensitive
  expiry_by_stage: { prod: 7d, test: off }
defines:
  web:
    resources:
      - { type: package, title: nginx }
      - { type: file, title: [/srv/www, /etc/nginx/conf.d], parameters: { ensure: directory } }
      - type: file
        title: /srv/www/${{ site }}
        for_each: { site: "${{ web.sites | keys }}" }
        parameters: { ensure: directory }
      - type: file
        title: /etc/nginx/conf.d/${{ site.key }}.conf
        for_each: { site: "${{ web.sites }}" }
        parameters:
          content: ${{ "../templates/nginx-site.liquid" | render }}
          notify: Service[nginx]
      - type: file
        title: /etc/shop.env
        parameters:
          mode: 0600
          content: |
            STAGE=${{ stage | shell_quote }}
            API_TOKEN=${{ api_token | shell_quote }}
      - { type: service, title: nginx, parameters: { ensure: running } }

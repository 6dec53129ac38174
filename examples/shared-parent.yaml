# Every instance declares the parent directory that it needs. Identical declarations merge.
defines:
  website:
    parameters:
      owner: { default: www-data }
      greeting: {}
    resources:
      - type: file
        title: /srv/www
        parameters: { ensure: directory }
      - type: file
        title: /srv/www/${{ title }}
        parameters: { ensure: directory, owner: "${{ owner }}" }
      - type: file
        title: /srv/www/${{ title }}/index.html
        parameters: { content: "${{ greeting }}\n" }
resources:
  - type: website
    title: shop
    parameters: { greeting: Welcome }
  - type: website
    title: blog
    parameters: { greeting: Hello, owner: daemon, require: "Website[shop]" }

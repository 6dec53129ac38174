# Defines within defines, with a shared resource and a collector, are watched and loaded again.
site() { cat <<END
defines:
  inner:
    parameters: { text: {} }
    resources:
      - { type: file, title: /srv/shared, parameters: { ensure: directory } }
      - { type: file, title: "/srv/\${{ title }}/f", parameters: { content: "\${{ text }}" } }
  outer:
    parameters: { text: {} }
    resources:
      - { type: file, title: "/srv/\${{ title }}", parameters: { ensure: directory } }
      - { type: inner, title: "\${{ title }}", parameters: { text: "\${{ text }}" } }
resources:
  - { type: outer, title: a, parameters: { text: "1" } }
  - { type: outer, title: b, parameters: { text: "$1", require: { type: outer, where: { title: a } } } }
END
}
site 1 >site.yaml; watch_catalog site.yaml
site 2 >new.yaml; mv new.yaml site.yaml; await grep -q 2 /srv/b/f
rm /srv/a/f; await test -e /srv/a/f; show /srv/a/f /srv/b/f
end_watch

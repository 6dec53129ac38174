# A site's define is not displaced by a type of that name which the agent has too.
cat >site.yaml <<'END'
defines:
  check:
    resources:
      - { type: file, title: "/srv/${{ title }}", parameters: { content: mine } }
resources:
  - { type: check, title: disk }
END
apply site.yaml; show /srv/disk

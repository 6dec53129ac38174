# A collector that matches nothing warns of a tag that no resource has, and is silent if some resource has it.
site() {
  catalog site.yaml <<END
- { type: file, title: /srv/a, virtual: true, parameters: { content: a, tag: admins } }
- { type: notify, title: b, virtual: true, parameters: { tag: others } }
collect: [{ type: file, where: { tag: $1 } }]
END
  apply site.yaml; log '^Warning|hint'
}
site admnis; site others; site admins

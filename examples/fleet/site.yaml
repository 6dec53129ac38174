# One catalog for three hosts. A host's data names its roles, and each role is a file.
#   agent apply site.yaml
#   agent validate site.yaml --facts facts/web01.yaml
data:
  - data/hosts/${{ facts.hostname }}.yaml
  - data/common.yaml
include: [profiles/base.yaml, roles/*.yaml]
resources:
  - { type: base, title: base }
  - type: ${{ role }}
    title: ${{ role }}
    for_each: { role: "${{ roles }}" }
    parameters: { require: "Base[base]" }

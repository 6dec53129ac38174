# One catalog for three hosts. A host's data names its roles, and each role is a file. See README.md.
data:
  - data/secrets/${{ facts.hostname }}.yaml.age
  - data/hosts/${{ facts.hostname }}.yaml
  - data/common.yaml
include: [profiles/*.yaml, roles/*.yaml]
resources:
  - { type: base, title: base }
  - type: ${{ role }}
    title: ${{ role }}
    for_each: { role: "${{ roles }}" }
    parameters: { require: "Base[base]" }

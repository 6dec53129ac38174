# One catalog for three hosts. A host's data names its roles, and each role is a file.
#   sops decrypt secrets.yaml | agent apply site.yaml --vars -
#   agent validate site.yaml --facts facts/web01.yaml --var api_token=dummy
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

# One whole site, for the journeys. To add a feature, give it a file in features/ and its checks in ../site.ts.
variables:
  db_password: !sensitive
data: ["data/${{ facts.hostname }}.yaml", data/common.yaml]
include: features/*.yaml

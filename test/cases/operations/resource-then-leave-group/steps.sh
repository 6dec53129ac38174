# The manual's way to take an adopted user out of an adopted group.
groupadd ops; useradd -G ops,adm ada
{ $TOOL resource user ada; $TOOL resource group ops; } | jq -s '{resources: map(.resources[])}' >adopted.json
jq '.resources[0].parameters += {membership: "inclusive", groups: ["adm"]} | .resources[1].parameters.members = []' adopted.json >site.json
apply site.json; id -Gn ada

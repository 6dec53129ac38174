version: 5
hierarchy: [{ name: role, path: "%{facts.role}.yaml" }]

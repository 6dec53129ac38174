# With dnf nothing holds a package, so `mark: hold` fails. The package is installed all the same.
rpm_package tool 1-1; publish_rpms
catalog site.yaml <<<'- { type: package, title: tool, parameters: { provider: dnf, ensure: "1-1", mark: hold } }'
apply site.yaml; log '^Error'; rpms

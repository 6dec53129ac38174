# A run that ends with a declared package removed, because another declared one conflicts with it, does not report success.
deb alpha 1.0 'Conflicts: beta'; deb beta 1.0 'Conflicts: alpha'; publish
catalog site.yaml <<'END'
- { type: package, title: alpha }
- { type: package, title: beta }
END
for _ in 1 2; do apply site.yaml; done

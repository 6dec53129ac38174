# A package's environment reaches no neighbour, and a sensitive value is kept out of what its script prints.
for name in one two; do printf '#!/bin/sh\necho "$WORD" >/srv/%s\n' $name >/run/postinst; deb $name 1.0; done
printf '#!/bin/sh\necho "bad password $WORD"; exit 1\n' >/run/postinst; deb three 1.0; publish
catalog site.yaml <<'E'
- {type: package, title: one, parameters: {environment: WORD=a=b}}
- {type: package, title: two}
- {type: package, title: three, parameters: {environment: [WORD=hunter2]}, sensitive_parameters: [environment]}
E
apply site.yaml; show /srv/{one,two}; said hunter2

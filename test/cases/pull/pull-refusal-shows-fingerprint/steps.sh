# The refusal of an unknown CA stores nothing and tells the server nothing, even with --waitforcert. The fingerprint in it enrols the node.
small_site
pull --waitforcert 1
requests
find $SSL -type f 2>/dev/null
shown=$(grep -oE '[0-9a-f]{64}' "$LOG")
[[ $shown == "$(sha256sum <$SITE/ca/ca.pem | cut -c-64)" ]] && echo 'the refusal shows the fingerprint'
pull --ca-fingerprint "$shown" | cut -d: -f2

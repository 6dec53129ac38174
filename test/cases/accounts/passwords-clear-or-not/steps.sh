# Only a clear password fails. Its account is not made, and it is not quoted.
passwords=('' x NP '!' '*LK*' "!$(openssl passwd -6 a)" "$(openssl passwd -1 a)" "$(perl -e 'print crypt("a", "ab")')"
  "$(perl -e 'print crypt("a", q($y$j9T$saltsalt$))')" 'Pa$$w0rd' 'two:words' '$ecret$auce' correcthorsebatterystaple)
for n in "${!passwords[@]}"; do echo "- { type: user, title: u$n, parameters: { password: '${passwords[n]}' } }"; done | catalog site.yaml
apply site.yaml; grep -oE '^u[0-9]+' /etc/shadow | xargs; grep -cE 'w0rd|two:words|ecret|horse' "$LOG"

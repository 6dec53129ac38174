# expected.txt was recorded from Puppet 7.23.
# Stages, nested and empty classes, defined types and chains; unrelated resources keep catalog order.
apply site.json
cat /run/order

# expected.txt was recorded from Puppet 7.23.
# Create, change and remove an account. Password hashes stay out of the output.
shadow() { getent shadow ada | cut -d: -f2,4,5,8; }
apply create.json; account ada; shadow; stat -c %U:%G /home/ada; said saltsalt
TZ=Pacific/Auckland apply create.json
apply change.json; account ada; shadow; stat -c %U:%G /home/ada; said saltsalt
apply inclusive.json; account ada
apply remove.json; account ada; show /home/ada; getent group ops
apply remove.json

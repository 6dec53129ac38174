hostname: build01
fqdn: build01.example.test
os: { family: RedHat }

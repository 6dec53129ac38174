node 'web01.example.test' { include shop }
node default { fail('another node') }

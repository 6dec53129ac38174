# A gem and a Python package from local files, and a setting that is worked out on the host.
# setup: mkdir -p /srv/dist/hello-1.0.dist-info && cd /srv/dist && echo 'VERSION = 1' | tee hello.rb >hello.py
# setup: echo 'Gem::Specification.new("hello", "1.0") { |s| s.summary = "Hello"; s.authors = ["none"]; s.files = ["hello.rb"] }' >hello.gemspec
# setup: gem build -q hello.gemspec >/dev/null 2>&1
# setup: printf 'Metadata-Version: 2.1\nName: hello\nVersion: 1.0\n' >hello-1.0.dist-info/METADATA && : >hello-1.0.dist-info/RECORD
# setup: printf 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n' >hello-1.0.dist-info/WHEEL
# setup: python3 -m zipfile -c hello-1.0-py3-none-any.whl hello.py hello-1.0.dist-info
# probe: gem list -e hello; pip3 show hello | sed -n 1,2p
package { 'the hello gem':
  ensure   => '1.0',
  name     => 'hello',
  provider => gem,
  source   => '/srv/dist/hello-1.0.gem',
}

package { 'hello':
  ensure          => '1.0',
  provider        => pip3,
  install_options => ['--break-system-packages', '--no-index', '--no-compile', { '--find-links' => '/srv/dist' }],
}

file { '/etc/hello.conf':
  content => Deferred('inline_epp', ["host = <%= \$facts['networking']['hostname'] %>\nport = <%= \$port %>\n", { 'port' => 8080 }]),
}

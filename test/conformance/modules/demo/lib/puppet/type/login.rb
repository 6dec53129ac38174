# A type of the Resource API, which checks its values in a way of its own.
require 'puppet/resource_api'

Puppet::ResourceApi.register_type(
  name: 'login', docs: 'A user and a password in a file.',
  attributes: {
    ensure: { type: 'Enum[present, absent]', desc: 'Whether it exists.', default: 'present' },
    name: { type: 'String', desc: 'The file.', behaviour: :namevar },
    user: { type: 'String', desc: 'The user.' },
    password: { type: 'Sensitive[String]', desc: 'The password.' }
  }
)
